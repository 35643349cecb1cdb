// Step 15 in a real browser: its solution, and the bookmarks of its lesson.
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { connected, openTab, press } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { PASSWORD, register } from "../../support/durable-service.ts";
import { scratchFolder } from "../../support/programs.ts";
import { runSolution } from "../../support/running-service.ts";
import { needsStep } from "../../support/tools.ts";

const step = findStep(15);

async function signedIn(browser, url, name, options = {}) {
  const tabs = await browser.newContext(options);
  await tabs.request.post(`${url}/call/sign-in`, { data: { name, password: PASSWORD } });
  const page = await openTab(tabs, url);
  await connected(page);
  return page;
}

test("two people write to each other, and a draft goes with its account", async (context) => {
  await needsStep(context, step);
  const browser = await openChromium(context);
  const { url } = await runSolution(step, { PASSWORD_COST: "1" });
  for (const name of ["Ana", "Ben"]) await register(url, name);
  const ana = await signedIn(browser, url, "Ana");
  const phone = { colorScheme: "dark", viewport: { width: 320, height: 568 } };
  const ben = await signedIn(browser, url, "Ben", phone);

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
  await needsStep(context, step);
  const files = starterOf(step);
  const shown = (title) => files["README.md"].split(`\`\`\`ts\n// ${title}\n`)[1].split("```")[0];
  for (const name of ["migrations.ts", "on-server.ts", "on-page.ts"]) {
    files[name] = files[name].split("export ")[0] + shown(name);
  }
  const tells = shown("In add-bookmark, before it returns");
  files["on-server.ts"] = files["on-server.ts"].replace("return added;", `${tells} return added;`);
  const browser = await openChromium(context);
  const { url } = await runSolution({ ...step, solution: scratchFolder(files) });
  const [ana, ben] = [await register(url, "Ana"), await register(url, "Ben")];

  expect(await ana("add-bookmark", { url: "one.example" })).toEqual({ id: 1, url: "one.example" });
  const page = await signedIn(browser, url, "Ana");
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
