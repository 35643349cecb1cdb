// What a learner reads when things go wrong, and that no program can hurt the checker.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { explanationsOf } from "../../../shared/checker/mistakes/explanations.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { findSubject } from "../../../shared/checker/subject/given.ts";
import { firstFinding } from "../../../shared/checker/verdict.ts";
import { Checker } from "../../../shared/workbook/check/checker.ts";
import { checkAsJson, showCheckLine, showFinding } from "../../../shared/workbook/show/verdict.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { catalogueOf } from "../../support/catalogue.ts";
import { editedFiles } from "../../support/edits.ts";
import { isRunning } from "../../support/processes.ts";
import { edited, noting, scratchFolder } from "../../support/programs.ts";

const checker = new Checker(true);
afterAll(() => checker.close());

function check(number, folder, stopAtFirstFinding = true) {
  const step = findStep(number);
  return checker.check(step, findSubject(step, folder), { stopAtFirstFinding });
}

/** The first finding as it is printed, without the parts that differ from run to run. */
async function shown(number, edits) {
  const step = findStep(number);
  const first = firstFinding(await check(number, scratchFolder(edited(step, edits))));
  const text = `${showCheckLine(first)}\n\n${showFinding(step, first)}`;
  return text.replace(/\S*\.scratch\/Zoë's \w+\//g, "");
}

const APP = "const app = express();";
const HEADER = 'req.username = req.get("X-Username") ?? null;';
const atStart = (code) => ({ "server.ts": [[APP, `${APP}\n${code}`]] });
const onRequest = (code) => ({ "server.ts": [[HEADER, `${HEADER}\n${code}`]] });

test.for([
  ["a syntax error", atStart("const broken = (;")],
  ["a crash", onRequest("setImmediate(() => req.missing.property);\nif (req) return;")],
  ["process.exit", onRequest("process.exit(3);")],
  ["an endless loop at the start", atStart("while (true) {}")],
  ["a flood of logs", onRequest('while (true) console.log("Is anybody there?");')],
  ["a request with no reply", onRequest("if (req) return;")],
  ["require in an ES module", atStart('const http = require("node:http");')],
])("%s gets a message of its own", async ([, edits]) => {
  expect(await shown(6, edits)).toMatchSnapshot();
});

test("a wrong status is shown with its own reply, and not that of a later look", async () => {
  const [edits] = (await catalogueOf(findStep(5).name)).wrong["no-size-limit"];
  expect(await shown(5, edits)).toMatch(/Got +status 200\s+ok\n/);
});

test("a syntax error in a page names the page's file and line", async () => {
  expect(await shown(1, { "page.ts": [["event.data;", "event.data +;"]] })).toMatchSnapshot();
});

const REFUSAL = 'res.status(400).type("text").send("The body must be a JSON array of strings.");';

test.for([
  [2, "server.ts", '"/message", readJson,', '"/message",', "app.post("],
  [2, "store.ts", ' && value.trim() !== ""', "", "function addMessage("],
  [2, "server.ts", "res.status(400).type", "res.type", "send(problem)"],
  [5, "helpers.ts", "body[field]", "body.name", "body.name"],
  [5, "helpers.ts", /(res)(.status\(status\))(.*);/, "$1$3$2;", "send(reason)"],
  [5, "server.ts", "refuse(res, 404,", "refuse(res, 410,", "410"],
  [6, "server.ts", REFUSAL, 'res.json("No.");', '"No."'],
])("in step %i, a slip in %s has its own line: %s", async ([number, name, old, slip, text]) => {
  const files = edited(findStep(number), {});
  files[name] = files[name].replace(old, slip);
  const folder = scratchFolder(files);
  const { at } = firstFinding(await check(number, folder)).finding;

  expect(at).toMatchObject({ file: join(folder, name), text: expect.stringContaining(text) });
});

test("a type error in a file that is as it was given is never the cause", async () => {
  const step = findStep(3);
  // The given server.ts gives addMessage one argument.
  const files = editedFiles(starterOf(step), {
    "store.ts": [
      ["(input: unknown)", "(input: unknown, room: string)"],
      ["  const problem =", '  if (!room) return "No room.";\n  const problem ='],
    ],
  });
  async function typesWith(server: string) {
    const subject = findSubject(step, scratchFolder({ ...files, "server.ts": server }));
    const verdict = await checker.check(
      findStep(2),
      { ...subject, kind: "step" },
      { stopAtFirstFinding: true },
    );
    return firstFinding(verdict).finding.types;
  }

  expect(await typesWith(files["server.ts"].replaceAll("\n", "\r\n"))).toBeUndefined();
  expect(await typesWith(`${files["server.ts"]}// Mine.`)).toContain("addMessage(req.body)");
});

test("no advice speaks of a refusal that never was", async () => {
  const edits = { "server.ts": [['typeof item === "string"', "item !== undefined"]] };
  const { checks } = await check(6, scratchFolder(edited(findStep(6), edits)), false);
  expect(checks.flatMap(({ finding }) => finding?.mistake ?? [])).toEqual(["non-strings-accepted"]);
});

test("one mistake fails one check, however many it gets in the way of", async () => {
  const edits = { "server.ts": [["value.every(", "value.length > 0 && value.every("]] };
  const { checks } = await check(6, scratchFolder(edited(findStep(6), edits)), false);
  expect(checks.flatMap(({ finding }) => finding?.mistake ?? [])).toEqual(["empty-list-refused"]);
});

test("a race is drawn from the learner's own run", async () => {
  const { wrong } = await catalogueOf("03-websocket-chat");
  const [fetchThenConnect] = wrong["history-gap"];
  const text = await shown(3, fetchThenConnect);

  expect(text).toMatchSnapshot();
  expect(text.split("\n").filter((line) => line.length > 80)).toEqual([]);
});

test.for([
  ["server.ts", "{ since, wait }", "{ from: since, wait }", /"since".*server reads "from"/],
  ["polling.ts", "news.cursor;", "news.next;", /since=undefined, which is not a cursor/],
])("a message that shows twice is traced to the cursor in %s", async ([file, from, to, told]) => {
  const text = await shown(2, { [file]: [[from, to]] });

  expect(text.replace(/\s+/g, " ")).toMatch(told);
});

test("a browser API that the checks lack is named, and is no failure", async () => {
  const edits = {
    "page.ts": [["const scheme", "new SpeechSynthesisUtterance();\nconst scheme"]],
  };

  await expect(shown(1, edits)).rejects.toThrow(/uses SpeechSynthesisUtterance.*may be right/);
});

test("a synchronous XMLHttpRequest is named even when the page swallows its error", async () => {
  const edits = {
    "polling.ts": [
      ["const response =", 'new XMLHttpRequest().open("GET", "/", false);\nconst response ='],
      ["console.error(error);", ""],
    ],
  };

  await expect(shown(2, edits)).rejects.toThrow(/uses a synchronous XMLHttpRequest/);
});

test("a process that a stuck program started ends with it", async () => {
  const pidFile = join(scratchFolder(), "pids");
  const code = `const { pid } = (await import("node:child_process")).spawn(process.execPath, ["-e", "setInterval(() => {}, 1000)"]);
    ${noting(pidFile, 'pid + " " + process.pid + " "')}
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
  const folder = scratchFolder(edited(findStep(6), atStart(code)));

  expect(firstFinding(await check(6, folder)).finding.got).toContain("froze");
  const pids = readFileSync(pidFile, "utf8").trim().split(" ").map(Number);
  await vi.waitFor(() => expect(pids.filter(isRunning)).toEqual([]), 10_000);
});

test("nothing but the hints gives step 7's puzzle away", async () => {
  const step = findStep(7);
  const starter = starterOf(step);
  const broken = edited(step, {
    "server.ts": [["requireSubjects, (req", "(req"]],
    "curl.sh": starter["curl.sh"],
  });
  const { checks } = await check(7, scratchFolder(broken), false);
  const mistakes = [...explanationsOf(step).mistakes.values()];

  expect(checks.map(({ finding }) => finding?.mistake)).toContain("curl-not-fixed");
  const read = JSON.stringify([
    starter,
    checks.map((check) => checkAsJson(check, step.solution)),
    mistakes.map(({ why }) => why),
  ]);
  expect(read).not.toMatch(/content.?type|application\/json/i);
});
