import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { codeOf, readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { AS_TERMINAL, Command, copyWorkbook, run } from "../../support/workbook-copy.ts";

const MARKUP = "<img src=x onerror=document.title='taken'>";
const soon = (check) => vi.waitFor(check, { timeout: 60_000 });

async function openStep(context, number, files = {}) {
  const [root, step] = [copyWorkbook(), findStep(number)];
  const folder = join(root, "steps", step.name);
  writeFiles(folder, files);
  const command = new Command(root, ["step", `${number}`], AS_TERMINAL);
  const [url] = /http:\S+/.exec(await command.printed(/_step/));
  const page = await (await openChromium(context)).newPage({
    viewport: { width: 1400, height: 800 },
  });
  await page.goto(url);
  const shows = (selector, text) =>
    soon(async () => expect(await page.locator(selector).innerText()).toMatch(text));
  /** The page's line is the terminal's. */
  async function agree() {
    const [line] = /^Step \d+: .*\n/m.exec(await command.printed(/^Step \d+: .*\n/m));
    await shows("#verdict", line.trim());
  }
  await agree();
  return { root, folder, url, command, page, shows, agree };
}

test("a step is solved beside its page, with help in small steps", async (context) => {
  const { root, folder, command, page, shows, agree } = await openStep(context, 1);
  const solution = readFiles(findStep(1).solution);
  await shows("#task-1", /Task 1: failing[\s\S]*This check fails/);
  await shows("#task-2", "Task 2: not reached");
  await page.locator("#task-1 .diagram button").first().click();
  await shows("#task-1 .details:visible", /GET \/[\s\S]*Upgrade/i);
  expect(await accessibilityProblems(page)).toEqual([]);

  await page.getByRole("button", { name: "Show hint 1 of 3" }).focus();
  await page.keyboard.press("Enter");
  await shows("#help", "Hint 1 of 3");
  expect((await run(root, ["hint", "1"])).stdout).toContain("Hint 2 of 3");
  await shows("#help", "Show hint 3 of 3");
  await page.keyboard.press("Enter");
  await shows("#help", "Show the solution of task 1");
  await page.keyboard.press("Enter");
  await shows("#help", "new WebSocketServer");
  expect(await page.locator("#help").innerText()).not.toContain("request.accept()");

  writeFileSync(join(folder, "server.ts"), `throw new Error(${JSON.stringify(MARKUP)});`);
  await agree();
  await shows("#under-0", MARKUP);
  expect(await page.locator("#under-0 a").getAttribute("href")).toMatch(
    /^vscode:\/\/file\/.*Zo%C3%AB.*\/server\.ts:1$/,
  );
  writeFileSync(join(folder, "server.ts"), solution["server.ts"]);
  await agree();
  await shows(".tasks >> nth=0", /Task 1: done[\s\S]*Task 2: done/);
  await shows("#task-3", "Task 3: failing");
  writeFileSync(join(folder, "page.ts"), solution["page.ts"]);
  await agree();
  await page.frameLocator(".person iframe >> nth=1").getByText("Hello").waitFor();
  expect([await page.locator("img").count(), await page.title()]).toEqual([
    0,
    expect.stringMatching(/^Step 1/),
  ]);

  // The terminal gives up its questions for this.
  command.child.stdin.write("a");
  await command.printed(/Press: /);
  await page.getByRole("button", { name: "Go on to step 2" }).click();
  await shows("h1", "Step 2");
  await shows(".stage[open] > summary", "Stage 1");
  command.child.kill();
  await shows("#connection", "The command has ended");
});

test("two people talk, and neither's page can read the page around it", async (context) => {
  const { url, page } = await openStep(context, 3, codeOf(readFiles(findStep(3).solution)));
  const [one, two] = [0, 1].map((index) => page.frameLocator(`.person iframe >> nth=${index}`));
  await page.getByText("Traffic and switches").click();
  await one.getByRole("textbox", { name: /name/i }).fill("Ana");
  await one.getByRole("textbox", { name: /message/i }).fill("Is it on?");
  await one.getByRole("button", { name: "Send" }).click();
  await two.getByRole("listitem").getByText("Is it on?").waitFor();
  await page.frameLocator("#traffic iframe").getByText("Is it on?").first().waitFor();

  const asksHome = (home) => fetch(`${home}messages`).then((reply) => reply.text());
  const body = two.locator("body");
  expect(await body.evaluate(`(${asksHome})("${url.replace("_step", "")}")`)).toContain(
    "Is it on?",
  );

  const reach = () => `${parent.document.title}`;
  await expect(one.locator("body").evaluate(reach)).rejects.toThrow(/cross-origin/);
  const own = await page.context().browser().newPage();
  await own.goto(url.replace("_step", "polling"));
  const statuses = ["/_step", "/_step/docs/commands.md", "/_wire?guess"].map((path) =>
    own.evaluate((address) => fetch(address).then(({ status }) => status), path),
  );
  expect(await Promise.all(statuses)).toEqual([403, 403, 403]);
  const code = own.evaluate(
    () =>
      new Promise((resolve) => {
        const socket = new WebSocket(`ws://${location.host}/_step/news?guess`);
        socket.onmessage = socket.onclose = (event) => resolve(event.code ?? "told");
      }),
  );
  expect(await code).not.toBe("told");
  const visits = [
    "steps/02-polling-chat/README.md",
    "package.json",
    "solutions/01-hello-websocket/ANSWERS.md",
  ];
  const replies = await Promise.all(visits.map((path) => fetch(`${url}/${path}`)));
  expect(replies.map(({ status }) => status)).toEqual([200, 404, 404]);
});

test("choices and ticks are kept as the terminal keeps them", async (context) => {
  const { root, folder, page, shows } = await openStep(context, 6);
  await shows("#curl", /curl -X POST.*localhost:\d+/);
  await page.getByRole("button", { name: "Questions" }).click();
  await shows("#tab-questions", "shows your first prediction");
  await page.locator(".choices button").first().click();
  await shows(".case >> nth=0", "✓");

  const answers = join(folder, "ANSWERS.md");
  writeFileSync(answers, `${readFileSync(answers, "utf8")}\n${MARKUP}\n`);
  await shows(".own", MARKUP);
  await page.getByRole("button", { name: "No", exact: true }).first().click();
  await shows(".points", "Add this");
  expect(await accessibilityProblems(page)).toEqual([]);
  const { selfCheck } = JSON.parse((await run(root, ["progress", "--json"])).stdout)[5];
  expect([selfCheck.cases.predicted, selfCheck.keyPoints.notCovered]).toEqual([1, 1]);

  await page.getByRole("button", { name: "Compare", exact: true }).click();
  await page.getByText("Show the solution anyway").click();
  await shows("#tab-compare", "identifyUser");
  expect(await page.locator("#tab-compare").innerText()).not.toMatch(/TODO \d/);
  expect(await page.locator("img").count()).toBe(0);
});
