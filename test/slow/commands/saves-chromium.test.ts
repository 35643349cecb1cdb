import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { connected, openTab, serveByHand } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { isIn } from "../../support/room-pages.ts";
import { Command, copyWorkbook } from "../../support/workbook-copy.ts";

vi.stubEnv("PORT", "0").stubEnv("HOST", "");

const typedIn = (page) => Promise.all(["#user", "#message"].map((box) => page.inputValue(box)));

async function type(page, name: string, draft: string) {
  await page.fill("#user", name);
  await page.fill("#message", draft);
}

const ROUTE = 'app.get("/boom", () => null.route);';
const LATER = 'app.get("/boom", (_req, res) => res.end(() => setTimeout(() => null.later)));';
const NO_NAME = 'import { no } from "../../shared/chat/page.ts"; no();';
const IN_PAGE = "Your page threw an error";
/** A line to add at the end of a file, and the heading and cause that it must get. */
const FAULTS = [
  ["server.ts", "const = <b>;", "Your server does not compile", "Expected identifier"],
  ["server.ts", "null.start;", "Your server is not running", "'start'"],
  ["server.ts", LATER, "Your server is not running", "'later'"],
  ["server.ts", ROUTE, "A route threw an error", "'route'"],
  ["view.ts", "const = 1;", "Your page does not compile", "Expected identifier"],
  ["view.ts", NO_NAME, "Your page does not compile", "No matching"],
  ["view.ts", 'import "./gone.ts";', "Your page does not compile", "Could not resolve"],
  ["view.ts", 'throw new Error("<b>load</b>");', IN_PAGE, "Error: <b>load</b>"],
  ["view.ts", 'addEventListener("click", () => null.click);', IN_PAGE, "'click'"],
  ["view.ts", 'void Promise.reject(new Error("rejected"));', IN_PAGE, "Error: rejected"],
];

test("each fault shows its cause and line, and each tab keeps its draft through all", async (context) => {
  const tabs = await (await openChromium(context)).newContext();
  const root = copyWorkbook();
  const { name, solution } = findStep("2");
  const good = readFiles(solution);
  writeFiles(join(root, "steps", name), good);
  const command = new Command(root, ["step", "2"]);
  const [url] = /http:\/\/localhost:\d+/.exec(await command.printed(/localhost:\d+\s/));
  const pages = [await openTab(tabs, url), await openTab(tabs, url)];
  const [page] = pages;
  await type(pages[0], "Ada", "half a thought");
  await type(pages[1], "Ben", "<b>bold");
  let saved = good;
  async function save(files) {
    const loads = pages.map((each) => each.waitForEvent("load"));
    const changed = Object.entries(files).filter(([file, text]) => saved[file] !== text);
    writeFiles(join(root, "steps", name), Object.fromEntries(changed));
    saved = files;
    await Promise.all(loads);
  }

  for (const [file, line, heading, cause] of FAULTS) {
    await save({ ...good, [file]: good[file] + line });
    if (line.includes("/boom")) await page.evaluate("void fetch('/boom')");
    if (line.includes("click")) await page.getByRole("heading", { name: "Chat" }).click();
    const alert = page.getByRole("alert").filter({ hasText: heading }).filter({ hasText: cause });
    const place = `steps/${name}/${file}, line ${good[file].split("\n").length}:`;
    const text = await alert.locator("pre").textContent();
    expect(text.split("\n").slice(1)).toEqual([place, line]);
    expect(await page.locator("body").innerText()).not.toContain("node_modules");
    if (line === "null.start;" || line === ROUTE)
      expect(await accessibilityProblems(page)).toEqual([]);
    if (line.startsWith("const")) await command.printed(new RegExp(`Got +${cause}.*\\s+${place}`));
  }
  await page.getByRole("button", { name: "Close" }).click();
  expect(await page.getByText(IN_PAGE).count()).toBe(0);

  await save(good);
  await Promise.all(pages.map(connected));
  expect(await pages[1].locator("wire-fault").count()).toBe(0);
  expect(await Promise.all(pages.map(typedIn))).toEqual([
    ["Ada", "half a thought"],
    ["Ben", "<b>bold"],
  ]);
  await page.reload();
  expect(await typedIn(page)).toEqual(["", "half a thought"]);
});

test("a save keeps the room, the name and the draft, and no password", async (context) => {
  const tabs = await (await openChromium(context)).newContext();
  await tabs.addInitScript("window.stored = JSON.stringify(sessionStorage)");
  const { url, restart, stop } = await serveByHand(findStep("11").solution);
  onTestFinished(stop);
  const page = await openTab(tabs, url);
  await connected(page);
  await page.fill("#room", "garden");
  await page.press("#room", "Enter");
  await type(page, "Ada", "for the garden");
  await page.click("#account");
  await page.getByLabel("Password").fill("a long secret");
  await Promise.all([page.waitForEvent("load"), restart()]);
  await isIn(page, "garden");
  expect(await typedIn(page)).toEqual(["Ada", "for the garden"]);
  expect(await page.evaluate("stored")).toMatch(/^(?!.*secret).*for the garden/);
});
