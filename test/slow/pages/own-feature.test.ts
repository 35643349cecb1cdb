// Step 15 in a real browser: its solution, and the bookmarks of its lesson.

import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { press } from "../../support/by-hand.ts";
import { accessibilityProblems } from "../../support/chromium.ts";
import { register } from "../../support/durable-service.ts";
import { scratchFolder } from "../../support/programs.ts";
import { openClub, openService, SMALL_PHONE } from "../../support/service-pages.ts";

test("two people write to each other, and a draft goes with its account", async (context) => {
  const { open } = await openClub(context, 15);
  const { page: ana } = await open("/", { account: "Ana" });
  const { page: ben } = await open("/", { account: "Ben", colorScheme: "dark", ...SMALL_PHONE });

  await press(ana, "Direct");
  await ana.getByLabel("To", { exact: true }).fill("Ben");
  await ana.getByLabel("Direct message", { exact: true }).fill("<i>Lunch</i>?");
  await ana.keyboard.press("Enter");
  await press(ben, "Direct 1");
  await ben.getByRole("listitem").getByText("<i>Lunch</i>?").waitFor();
  await ana.locator("#direct-list li.sent").waitFor();
  expect(await ben.locator("#direct-list li.sent").count()).toBe(0);
  for (const page of [ana, ben]) expect(await accessibilityProblems(page)).toEqual([]);
  expect(await ben.evaluate("document.documentElement.scrollWidth")).toBe(320);
  await press(ben, "Mark as read");
  await ben.getByLabel("Direct message", { exact: true }).fill("Half a secret");
  await press(ben, "Close");
  await ben.getByRole("button", { name: "Direct", exact: true }).waitFor();

  await press(ben, "Ben");
  await press(ben, "Sign out");
  await ben.getByRole("button", { name: "Sign in", exact: true }).waitFor();
  await press(ben, "Direct");
  await ben.getByText("Sign in to write to somebody.").waitFor();
  expect(await ben.locator("#direct-list li").count()).toBe(0);
  expect(await ben.locator("#direct-text").inputValue()).toBe("");
});

test("the lesson's bookmarks work, with the starter's imports", async (context) => {
  const files = starterOf(findStep(15));
  const shown = (title) => files["README.md"].split(`\`\`\`ts\n// ${title}\n`)[1].split("```")[0];
  for (const name of ["migrations.ts", "on-server.ts", "on-page.ts"]) {
    files[name] = files[name].split("export ")[0] + shown(name);
  }
  const tells = shown("In add-bookmark, before it returns");
  files["on-server.ts"] = files["on-server.ts"].replace("return added;", `${tells} return added;`);
  const { url, open } = await openService(context, 15, {}, scratchFolder(files));
  const [ana, ben] = [await register(url, "Ana"), await register(url, "Ben")];

  expect(await ana("add-bookmark", { url: "one.example" })).toEqual({ id: 1, url: "one.example" });
  const { page } = await open("/", { account: "Ana" });
  await page.getByText("one.example").waitFor();
  await ben("add-bookmark", { url: "bens.example" });
  for (const url of ["one.example", "two.example"]) await ana("add-bookmark", { url });
  await page.getByText("two.example").waitFor();
  expect(await page.getByText(".example").allTextContents()).toEqual([
    "one.example",
    "two.example",
  ]);
  expect(await ana("add-bookmark", { url: "nowhere" })).toBe(400);
});
