// What makes gathered code a project: its manifest, README, answers and tests.
import { join, posix } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { explanationsOf } from "../../checker/mistakes/explanations.ts";
import { ROOT } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { listFiles } from "../../checker/subject/folder.ts";
import { needsOf } from "../serve/needs.ts";
import { bytesOf, isSameText } from "../set-up/files.js";
import { releaseIn } from "../set-up/release.js";
import { writtenAnswers } from "../work/answers.ts";
import type { Contents } from "../work/backups.ts";
import { continuesProgram } from "../work/carried.ts";
import { starterOf } from "../work/starters.ts";
import { type App, type Gathered, isTest, type Use } from "./gather.ts";
import { packagesFor } from "./packages.ts";

/** Without an upper end, a hosting service takes a Node that is newer than any that was tried. */
const NODE = "^20.19.0 || >=22.12.0 <27";

const TEST = "test/server.test.ts";

const tool = (name: string, need: Use["need"]): Use => ({
  name,
  need,
  file: join(ROOT, "LICENSE"),
});
const TOOLS = [
  tool("tsx", "run"),
  tool("node", "type"),
  ...["vitest", "supertest", "typescript"].map((name) => tool(name, "test")),
];

function template(name: string, values: Record<string, string> = {}): string {
  const text = readText(new URL(`templates/${name}.txt`, import.meta.url));
  return text.replace(/{{(\w+)}}/g, (_, key) => values[key]);
}

const asJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

const scriptOf = ({ place }: App, index: number): string =>
  index === 0 ? "start" : `start:${posix.basename(place)}`;

export function projectOf(title: string, apps: App[], answered: Step[], gathered: Gathered) {
  const { tree, unknown, ...lists } = packagesFor([...gathered.uses, ...TOOLS]);
  const name = "my-chat";
  const needs = { ...lists, engines: { node: NODE } };
  const starts = apps.map((app, index) => [
    scriptOf(app, index),
    `node --import ./given/start.js --import tsx ${app.place}/server.ts`,
  ]);
  const scripts = { ...Object.fromEntries(starts), test: "vitest run", typecheck: "tsc" };
  const allowScripts = Reflect.get(releaseIn(ROOT), "allowScripts");
  const manifest = { name, private: true, type: "module", scripts, ...needs, allowScripts };
  const packages = { "": { name, ...needs }, ...tree };
  const tests = testsOf(apps[0], gathered);
  const files: Contents = {
    ...gathered.files,
    ...tests,
    ...(answered.length > 0 && {
      "ANSWERS.md": answered.map(answersToHandIn).join("\n"),
    }),
    "README.md": template("readme", {
      title,
      apps: apps.map(rowOf).join("\n"),
      answers: answered.length > 0 ? "\nMy written answers are in [ANSWERS.md](ANSWERS.md).\n" : "",
      origins: [
        ...solutionsIn(gathered).map(
          (each) => `- \`given/solutions/${each}/\` is from the workbook's solution.`,
        ),
        ...apps.map((app) => originsOf(app, gathered)),
      ].join("\n"),
      test: TEST in tests ? `, \`${TEST}\`` : "",
      calling: apps.some(({ step }) => explanationsOf(step).feature === "hand-written")
        ? template("calling")
        : "",
      keeping: keepingOf(apps[0].step, lists.dependencies),
    }),
    "package.json": asJson(manifest),
    "package-lock.json": asJson({ name, lockfileVersion: 3, requires: true, packages }),
    "tsconfig.json": template("tsconfig"),
    ".gitignore": template("gitignore"),
    "given/start.js": template("start"),
    "given/LICENSE": readText(join(ROOT, "LICENSE")),
  };
  return { files, unknown };
}

/** Without the instructions that the starter had around the questions. */
function answersToHandIn(step: Step): string {
  const given = starterOf(step)
    ["ANSWERS.md"].split("\n")
    .filter((line) => /^[^#]/.test(line));
  const lines = writtenAnswers(step.folder).trim().split(/\r?\n/);
  return `${lines.filter((line) => !given.includes(line)).join("\n")}\n`;
}

const BOTH = ["/polling", "/websocket"];
const PAGES: Record<string, string[]> = { polling: ["/polling"], live: BOTH, reactions: BOTH };

/** The addresses that a step's lesson gives to the pages of the learner's own chat. */
export const pagesOf = (step: Step): string[] => PAGES[`${explanationsOf(step).feature}`] ?? [];

function testsOf({ step, place }: App, { files }: Gathered): Contents {
  const pages = pagesOf(step)
    .map((page) => `"${page}"`)
    .join(", ");
  if (!pages && Object.keys(files).some(isTest)) return {};
  const tests = template(pages ? "chat-tests" : "start-test", { pages });
  return { [TEST]: template("test-file", { place, tests: tests.trimEnd() }) };
}

function rowOf(app: App, index: number): string {
  const title = /^# (.+)/.exec(starterOf(app.step)["README.md"])?.[1] ?? app.step.name;
  const pages = pagesOf(app.step)
    .map((page) => `\`${page}\``)
    .join(" and ");
  const what = pages ? `${title}, at ${pages}` : title;
  const command = `npm ${index === 0 ? "" : "run "}${scriptOf(app, index)}`;
  return `| [${app.place}](${app.place}) | ${what} | \`${command}\` |`;
}

/** Which of a step's files are still the starter's, which began as it, and which are new. */
function originsOf({ step, place }: App, { files }: Gathered): string {
  const starter = starterOf(step);
  const originOf = (name: string): string => {
    if (!Object.hasOwn(starter, name)) return "Added by me";
    const isSame = isSameText(bytesOf(join(step.folder, name)), Buffer.from(starter[name]));
    return isSame ? "Given, and unchanged" : "Given, and changed by me";
  };
  const names = listFiles(step.folder).filter((name) => `${place}/${name}` in files);
  const lines = [...new Set(names.map(originOf))].sort().map((origin) => {
    const some = names.filter((name) => originOf(name) === origin).map((name) => `\`${name}\``);
    return `  - ${origin}: ${some.join(", ")}`;
  });
  const head = continuesProgram(step.number, starter)
    ? `, which holds a finished step ${step.number - 1}, or from my own step ${step.number - 1}`
    : "";
  return [`- \`${place}/\` began from the step's starter${head}.`, ...lines].join("\n");
}

/** The folders of the workbook's solutions that came along, such as `08-requests-and-interceptors`. */
export function solutionsIn({ files }: Gathered): string[] {
  const names = Object.keys(files).flatMap(
    (name) => /^given\/solutions\/(.+?)\//.exec(name)?.[1] ?? [],
  );
  return [...new Set(names)].sort();
}

function keepingOf(step: Step, dependencies: Record<string, string>): string {
  if (needsOf(step).postgres)
    return "Set `DATABASE_URL` to an empty PostgreSQL database, for the tests too.";
  return "libsql" in dependencies
    ? "The chat is kept in `data/`. Set `DATA_DIR` to a folder that outlives a deploy, and run one copy."
    : "Run one copy. What the server keeps in memory is gone when it stops.";
}
