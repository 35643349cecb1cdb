import { spawn } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { filesIn } from "../../../shared/checker/files-in.js";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { writeExport } from "../../../shared/workbook/export/destination.ts";
import { gather } from "../../../shared/workbook/export/gather.ts";
import { projectOf } from "../../../shared/workbook/export/project.ts";
import { connected, openTab, say } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { freePort } from "../../support/raw-wire.ts";
import { env, shell } from "../../support/real-npm.ts";
import { until } from "../../support/running-service.ts";
import { copyWorkbook, run } from "../../support/workbook-copy.ts";
import { behindNginx } from "./nginx.ts";

const rowOf = (page, text) => page.getByRole("listitem").filter({ hasText: text });

function newFolder(): string {
  const parent = mkdtempSync(join(tmpdir(), "exported-"));
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  return join(parent, "Zoë's chat");
}

function workbookWith(...solved: number[]): string {
  const root = copyWorkbook();
  for (const name of ["package-lock.json", "LICENSE"]) cpSync(join(ROOT, name), join(root, name));
  for (const { name, solution } of solved.map(findStep)) {
    cpSync(solution, join(root, "steps", name), { recursive: true });
  }
  return root;
}

/** Solutions as a project, without the checks that the command runs first. */
function projectFrom(...numbers: number[]): string {
  const folder = newFolder();
  const apps = numbers
    .map(findStep)
    .map((step) => ({ step: { ...step, folder: step.solution }, place: `src/app-${step.number}` }));
  writeExport(folder, projectOf("chat", apps, [], gather(apps)).files);
  return folder;
}

async function serve(cwd: string, script = "start") {
  const port = await freePort();
  const npm = spawn("npm", ["run", script], {
    cwd,
    env: { ...env, PORT: `${port}` },
    detached: true,
  });
  const url = `http://127.0.0.1:${port}`;
  const answers = () => fetch(url, { redirect: "manual" }).then(Boolean, () => false);
  onTestFinished(async () => void ((await answers()) && process.kill(-npm.pid, "SIGKILL")));
  await until(answers);
  const stop = () => npm.kill("SIGTERM") && until(async () => !(await answers()));
  return { port, url, stop };
}

async function expectChat(browser, url: string, number: number) {
  const wide = await browser.newContext({ colorScheme: "light", ignoreHTTPSErrors: true });
  const viewport = { width: 320, height: 640 };
  const phone = await browser.newContext({
    colorScheme: "dark",
    viewport,
    ignoreHTTPSErrors: true,
  });
  const [ana, ben] = [await openTab(wide, `${url}/polling`), await openTab(phone, url)];
  expect(ben.url()).toBe(`${url}/${number === 2 ? "polling" : "websocket"}`);
  await Promise.all([connected(ana), connected(ben), ben.getByText("No messages yet").waitFor()]);

  const markup = `<img src=x> Zoë 👍 ${"long".repeat(30)}`;
  await say(ana, "Ana", markup);
  await rowOf(ben, markup).waitFor();
  await ben.getByLabel("Name").fill("Ben");
  for (const key of ["Tab", "H", "i", "!", "Enter"]) await ben.keyboard.press(key);
  await rowOf(ana, "Hi!").waitFor();

  if (number >= 4) {
    await rowOf(ana, "Hi!").getByRole("button", { name: "Like", exact: true }).click();
    await rowOf(ben, "Hi!").getByRole("button", { name: "Dislike" }).press("Enter");
    for (const [page, label] of [
      [ben, "Likes"],
      [ana, "Dislikes"],
    ]) {
      await rowOf(page, "Hi!")
        .getByLabel(label, { exact: true })
        .filter({ hasText: "1" })
        .waitFor();
    }
  }
  const width = await ben.evaluate("document.querySelector('#history').scrollWidth");
  expect(width).toBeLessThanOrEqual(320);
  for (const page of [ana, ben]) {
    expect(await page.getByRole("listitem").count()).toBe(2);
    expect(await accessibilityProblems(page)).toEqual([]);
    await page.close();
  }
}

test("part one's export installs, passes its tests, and chats behind nginx", async (context) => {
  const [root, folder] = [workbookWith(1, 2, 3, 4, 5, 6, 7), newFolder()];
  const { stdout, stderr } = await run(root, ["export", folder]);
  expect(stdout.match(/step \d(?=, which passes)/g), stderr).toEqual([
    "step 4",
    "step 6",
    "step 7",
  ]);
  rmSync(join(root, "shared"), { recursive: true });
  expect(filesIn(folder, /^$/).length).toBeLessThanOrEqual(45);
  expect(readFiles(folder)["ANSWERS.md"].match(/^# Step \d/gm)).toHaveLength(7);

  const tested = await shell("npm ci && npm run typecheck && npm test", folder);
  expect(tested.stdout).toMatch(/Test Files.*3 passed/);
  await shell("npm ci --omit=dev", folder);
  expect(filesIn(join(folder, "node_modules", "vitest"), /^$/)).toEqual([]);

  const chat = await serve(folder);
  await expectChat(await openChromium(context), await behindNginx(context, chat.port), 4);
  await chat.stop();
  for (const script of ["start:hand-written-middleware", "start:express-json"]) {
    const { url } = await serve(folder, script);
    const headers = { "Content-Type": "application/json" };
    const reply = await fetch(url, { method: "POST", headers, body: '["Bees"]' });
    expect(await reply.text()).toContain("1 subject: Bees.");
  }
});

test("step 1 says Hello, and each other chat works, as a project of its own", async (context) => {
  const browser = await openChromium(context);
  for (const number of [1, 2, 3, 5]) {
    const folder = projectFrom(number);
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    const { url } = await serve(folder);
    if (number > 1) await expectChat(browser, url, number);
    else {
      const hello = await openTab(await browser.newContext(), url);
      await hello.getByText("Hello", { exact: true }).waitFor();
      expect(await accessibilityProblems(hello)).toEqual([]);
    }
  }
});

test("a step of part two installs, passes its tests, and keeps its chat in the project", async () => {
  const folder = projectFrom(15);
  await shell("npm ci && npm run typecheck && npm test", folder);
  expect(filesIn(join(folder, "data"), /^$/)).toContain("src/app-15/chat.db");
});

test("unfinished work is exported and named, and no untouched solution is", async () => {
  const [root, folder] = [workbookWith(), newFolder()];
  const sockets = 'import "../../shared/chat/server.ts";\nconst = ;\n';
  writeFiles(join(root, "steps", findStep(3).name), { "sockets.ts": sockets, ".env": "KEY=1" });
  const { code, stdout } = await run(root, ["export", folder]);

  expect(code).toBe(0);
  expect(stdout.replace(/\s+/g, " ")).toMatch(
    /step 3, which does not pass yet.*not begun steps 6 and 7.*Not copied.*\.env/,
  );
  expect(readFiles(folder)["src/chat/sockets.ts"]).toBe(sockets.replace("shared/chat", "given"));
  expect((await run(root, ["export", "4"])).code).toBe(2);
});

/** Each step's number and whether it passed, and the pages that something is wrong with. */
async function reviewOf(folder: string) {
  const { stdout } = await run(ROOT, ["review", folder, "--json"]);
  const [{ found, steps }] = JSON.parse(stdout);
  expect(steps, stdout).toBeDefined();
  const wrong = steps.flatMap(({ checks }) => checks).filter(({ status }) => status === "failed");
  return {
    pages: found.pages.map(({ page, transport }) => `${page} ${transport}`).sort(),
    passed: steps.filter(({ passed }) => passed).map(({ step }) => step),
    wrong: wrong.map(({ page, mistake }) => `${page} ${mistake}`),
  };
}

test("a review judges both pages of an export, and both middleware apps", async () => {
  const folder = projectFrom(4, 6, 7);
  const server = "src/app-6/server.ts";
  const borrowing = 'import { readJson } from "../../given/server.ts";\nvoid readJson;\n';
  writeFiles(folder, { [server]: borrowing + readFiles(folder)[server] });

  expect(await reviewOf(folder)).toEqual({
    pages: ["/polling polling", "/websocket websocket"],
    passed: [2, 3, 4, 6, 7],
    wrong: [],
  });
});

test.for([
  ["does not compile", "const = ;", "does-not-compile"],
  ["never asks", 'import { sendOnSubmit } from "./view.ts"; sendOnSubmit();', "never-polls"],
])("a review fails an export whose polling page %s", async ([, code, mistake]) => {
  const folder = projectFrom(3);
  writeFiles(folder, { "src/app-3/polling.ts": code });

  expect(await reviewOf(folder)).toMatchObject({ wrong: [`/polling ${mistake}`] });
});
