// The review is checked: every app in test/apps/ passes, and each fault in it is named.

import { execFileSync } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { readText } from "../../../shared/chat/text-file.ts";
import { factsOfFolder, factsOfServer } from "../../../shared/checker/review/plain-facts.ts";
import type { AppReview, Found } from "../../../shared/checker/review/result.ts";
import { writeFiles } from "../../../shared/checker/subject/folder.ts";
import type { Status } from "../../../shared/checker/verdict.ts";
import { Checker } from "../../../shared/workbook/check/checker.ts";
import { whyOf } from "../../../shared/workbook/review/words.ts";
import { APPS, CORRECT } from "../../apps/catalogue.ts";
import { FAULTY } from "../../apps/faults.ts";
import { RESHAPED } from "../../apps/reshaped.ts";
import type { Edits } from "../../support/edits.ts";
import { editedFolder, scratchFolder } from "../../support/programs.ts";

const checker = new Checker(true);
afterAll(() => checker.close());

function copyOf(app: string, edits: Edits = {}): string {
  const folder = scratchFolder();
  // This brings hidden files too, such as `.env`.
  cpSync(join(APPS, app), folder, { recursive: true });
  writeFiles(folder, editedFolder(folder, edits));
  return folder;
}

const checksWith = (review: AppReview, status: Status) =>
  (review.steps ?? []).flatMap(({ checks }) => checks).filter((check) => check.status === status);

/** A finding with no id is listed by its check's name. */
const idsOf = (review: AppReview, status: Status): string[] =>
  checksWith(review, status)
    .map(({ name, finding }) => finding?.mistake ?? name)
    .sort();

const stepsOf = (review: AppReview) => review.steps?.map(({ step, passed }) => [step, passed]);

const inAnyOrder = ({ servers, pages }: Found) => ({
  servers: servers.toSorted(),
  pages: pages.map(({ page, transport, server }) => `${page}, ${transport}, ${server}`).sort(),
});

/** What a failed expectation prints. */
function told(review: AppReview): string {
  const findings = [...checksWith(review, "failed"), ...checksWith(review, "not-run")];
  return JSON.stringify({ error: review.error, notes: review.notes, findings }, null, 1);
}

function lineWith(file: string, text: string): number {
  const lines = readText(file).split("\n");
  expect(lines.filter((line) => line.includes(text))).toHaveLength(1);
  return lines.findIndex((line) => line.includes(text)) + 1;
}

describe("a correct app", () => {
  test.for(Object.entries(CORRECT))("%s passes", async ([app, { found, steps, advice }]) => {
    const review = await checker.review(copyOf(app), {});

    expect(stepsOf(review), told(review)).toEqual(steps.map((step) => [step, true]));
    expect(inAnyOrder(review.found)).toEqual(inAnyOrder(found));
    expect(idsOf(review, "not-run"), told(review)).toEqual([]);
    expect([...new Set(idsOf(review, "advice"))].filter((id) => id !== "no-start-script")).toEqual(
      advice,
    );
  });
});

describe("a correct app, changed and still correct,", () => {
  test("may draw a count in one place when it loads, and in another when it changes", async () => {
    const drawCounts = `
      item.querySelector(".counts")?.remove();
      const counts = document.createElement("span");
      counts.className = "counts";
      counts.textContent = message.likes + " for, " + message.dislikes + " against";
      const isNew = !item.querySelector("div");
      (isNew ? item.appendChild(document.createElement("div")) : item).append(counts);`;
    const folder = copyOf("typical", {
      "frontend/chat.js": [
        [`\`👍 \${message.likes}\`;`, '"👍";'],
        [`\`👎 \${message.dislikes}\`;`, `"👎";${drawCounts}`],
      ],
    });
    const review = await checker.review(folder, {});

    expect(stepsOf(review), told(review)).toEqual([2, 3, 4].map((step) => [step, true]));
  });

  test.for([
    ["CR line ends", (html: string) => html.replaceAll("\n", "\r")],
    ["UTF-16", (html: string) => Buffer.from(`\uFEFF${html}`, "utf16le")],
    ["Windows-1252", (html: string) => Buffer.from(html.replace("<h1>", "<h1>Café "), "latin1")],
  ] as const)("is opened from its own server when its page has %s", async ([, saved]) => {
    const folder = copyOf("no-names");
    const page = join(folder, "public/index.html");
    writeFileSync(page, saved(readText(page)));
    const review = await checker.review(folder, {});

    expect(stepsOf(review), told(review)).toEqual([[2, true]]);
    expect(review.notes.join()).toContain("opens http://localhost:8080/,");
    expect(idsOf(review, "not-applicable")).toContain("may ask its server from its own origin");
  });

  test("may limit how often it is asked", async () => {
    const limit = `let posts = 0;
      app.use(cors(), (req, res, next) =>
        req.method === "POST" && ++posts > 8 ? res.sendStatus(429) : next());`;
    const folder = copyOf("deployed", { "Backend/app.js": [["app.use(cors());", limit]] });
    const review = await checker.review(folder, {});

    expect(stepsOf(review), told(review)).toEqual([[2, true]]);
    expect(checksWith(review, "not-applicable").map(({ reason }) => reason)).toContainEqual(
      expect.stringContaining("limits how often"),
    );
  });

  test("may have a server that hands out the sources of its Vite page", async () => {
    const listen = 'express().use(express.static("../frontend")).listen(8787)';
    const folder = copyOf("react", {
      "backend/package.json": [['"ws":', '"express": "^5.1.0", "ws":']],
      "backend/src/index.ts": [
        ["import {", 'import express from "express";\nimport {'],
        ["port: Number(process.env.PORT ?? 8787)", `server: ${listen}`],
      ],
    });
    const review = await checker.review(folder, {});

    expect(stepsOf(review), told(review)).toEqual([[3, true]]);
  });
});

test.for(Object.entries(RESHAPED))(
  "a correct app passes with %s",
  async ([, { app, edits, pages }]) => {
    const review = await checker.review(copyOf(app, edits), {});

    expect(stepsOf(review), told(review)).toEqual(CORRECT[app].steps.map((step) => [step, true]));
    expect(review.found.pages.map(({ page }) => page)).toEqual(pages);
  },
);

test("a page is judged with the server beside it, though another would let it in", async () => {
  const folder = scratchFolder();
  const strict = [
    "cors()",
    'cors({ origin: "https://one.example" }), express.static("../Frontend", { index: false })',
  ];
  const askOnce = ["setTimeout(refresh, 2000);", ""];
  const first = copyOf("deployed", {
    "Backend/app.js": [strict],
    "Frontend/index.html": [askOnce],
  });
  cpSync(first, join(folder, "first"), { recursive: true });
  cpSync(join(APPS, "deployed"), join(folder, "second"), { recursive: true });
  const review = await checker.review(folder, {});

  expect(inAnyOrder(review.found).pages).toEqual(
    ["first", "second"].map(
      (name) => `${name}/Frontend/index.html, polling, ${name}/Backend/app.js`,
    ),
  );
  expect(idsOf(review, "failed"), told(review)).toEqual(["never-polls"]);
});

test("what is committed is told, and what only lies there is not", () => {
  const folder = scratchFolder({
    "api/node_modules/a/package.json": "{}",
    "api/package.json": "{}",
  });
  writeFileSync(join(folder, ".env"), "PASSWORD=1");
  writeFileSync(join(folder, "api", ".env"), "VITE_ADDRESS=1");
  const git = (...args: string[]) => execFileSync("git", args, { cwd: folder, stdio: "ignore" });
  const told = (facts) => facts.map(({ finding }) => finding.got);
  git("init");
  expect(factsOfFolder(folder)).toEqual([]);
  git("add", "--force", ".");
  expect(told(factsOfFolder(folder))).toEqual(["Git holds api/node_modules.", "Git holds .env."]);

  const entry = join(folder, "api", "main.js");
  expect(told(factsOfServer(folder, entry))).toEqual([
    "api/package.json has no start script for main.js.",
  ]);
  writeFileSync(join(folder, "api", "server.js"), "");
  expect(factsOfServer(folder, entry)).toEqual([]);
  writeFileSync(join(folder, "api", "package.json"), '{"scripts":{"start":"node gone.js"}}');
  expect(factsOfServer(folder, entry)).toHaveLength(1);
});

describe("a faulty app", () => {
  const named = FAULTY.map((faulty) => [faulty.app, faulty.fails.join(", "), faulty] as const);

  test.for(named)("%s is told %s", async ([app, , { edits, fails, advice = [], at = {} }]) => {
    const folder = copyOf(app, edits);
    const review = await checker.review(folder, {});

    expect(idsOf(review, "failed"), told(review)).toEqual(fails.toSorted());
    expect(idsOf(review, "advice")).toEqual(expect.arrayContaining(advice));
    for (const { step, checks } of review.steps ?? []) {
      for (const id of checks.flatMap(({ finding }) => finding?.mistake ?? [])) {
        expect(whyOf(step, id), `${id} is explained`).toBeDefined();
      }
    }
    for (const [id, [name, text]] of Object.entries(at)) {
      const file = join(folder, name);
      const check = checksWith(review, "failed").find(({ finding }) => finding?.mistake === id);
      expect(check?.finding?.at, id).toMatchObject({ file, line: lineWith(file, text) });
    }
  });
});

test("an app that keeps its old counts when it connects again is told so, as advice", async () => {
  const folder = copyOf("socket-io", {
    "web/lounge.js": [
      ['$("chats").replaceChildren();', ""],
      ["chats.forEach(addChat);", "chats.filter(({ id }) => !$('up-' + id)).forEach(addChat);"],
    ],
  });
  const review = await checker.review(folder, {});

  expect(idsOf(review, "failed"), told(review)).toEqual([]);
  expect(idsOf(review, "advice")).toContain("like-missed-offline");
});

describe("an app that cannot be judged", () => {
  test("has a page with nothing to type in", async () => {
    const folder = copyOf("deployed", { "Frontend/index.html": "<h1>Coming soon</h1>" });
    const review = await checker.review(folder, {});

    expect(review.steps).toBeUndefined();
    expect(review.found.servers).toEqual(["Backend/app.js"]);
    expect(review.error).toMatch(/a limit of the review.*--page/s);
  });

  test("has no server", async () => {
    const folder = copyOf("deployed");
    rmSync(join(folder, "Backend"), { recursive: true });
    const review = await checker.review(folder, {});

    expect(review.steps).toBeUndefined();
    expect(review.error).toContain("--server");
  });

  test("needs a template engine that is not installed", async () => {
    const view = 'app.set("view engine", "no-such-engine").get("/", (_, res) => res.render("a"));';
    const folder = copyOf("no-names", { "index.js": [["const notes", `${view}\nconst notes`]] });
    rmSync(join(folder, "public"), { recursive: true });
    const { error } = await checker.review(folder, {});

    expect(error).toContain("npm install --ignore-scripts no-such-engine");
  });

  test("needs a package that is not installed", async () => {
    const folder = copyOf("deployed", {
      "Backend/package.json": [['"cors":', '"helmet": "^8.1.0", "cors":']],
      "Backend/app.js": [
        ["import cors", 'import helmet from "helmet";\nimport cors'],
        ["app.use(cors());", "app.use(cors(), helmet());"],
      ],
    });
    const review = await checker.review(folder, {});

    expect(review.steps).toBeUndefined();
    expect(review.error).toContain("helmet");
    expect(review.error).toMatch(/npm .*--ignore-scripts/);
  });
});

describe("a reviewer's options", () => {
  test("name a server and a page in a folder that is not searched", async () => {
    const folder = scratchFolder();
    const hidden = join(folder, ".draft");
    cpSync(join(APPS, "deployed"), hidden, { recursive: true });
    expect((await checker.review(folder, {})).steps).toBeUndefined();

    const review = await checker.review(folder, {
      servers: [join(hidden, "Backend/app.js")],
      pages: [join(hidden, "Frontend/index.html")],
    });

    expect(stepsOf(review), told(review)).toEqual([[2, true]]);
    expect(review.found.pages).toEqual([
      { page: ".draft/Frontend/index.html", transport: "polling", server: ".draft/Backend/app.js" },
    ]);
  });

  test("leave out the servers that they do not name", async () => {
    const folder = copyOf("middleware");
    const review = await checker.review(folder, { servers: [join(folder, "built-in.js")] });

    expect(stepsOf(review), told(review)).toEqual([[7, true]]);
    expect(review.found.servers).toEqual(["built-in.js"]);
  });
});
