// `review`, and `test` and `hint` with a path: how they are called, and which way they judge.
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import type { AppReview } from "../../../shared/checker/review/result.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { type Files, readFiles } from "../../../shared/checker/subject/folder.ts";
import type { Verdict } from "../../../shared/checker/verdict.ts";
import { judgeGiven } from "../../../shared/workbook/check/given-program.ts";
import review from "../../../shared/workbook/commands/review.ts";
import { appFolder, settledFiles } from "../../../shared/workbook/review/app.ts";
import { nextHintOnGiven } from "../../../shared/workbook/show/hints.ts";
import { hintsGivenIn, hintsGivenOn } from "../../../shared/workbook/work/hints-given.ts";
import { StateFile } from "../../../shared/workbook/work/state.ts";
import { elsewhere } from "../../support/checking.ts";
import { failed, reviewed } from "../../support/reviews.ts";
import { run } from "../../support/workbook-copy.ts";

const step = findStep(3);

test.for<[string[], object, RegExp]>([
  [[], {}, /Give the folder of an app/],
  [["a"], { json: true, markdown: true }, /not both/],
  [["a", "b"], { page: ["index.html"] }, /--page names a file of one app/],
])("a review of %j with %j is refused", async ([paths, options, message]) => {
  await expect(review(paths, options)).rejects.toThrow(message);
});

test("a flag that npm kept is not lost in silence", async ({ onTestFinished }) => {
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("npm_lifecycle_event", "review").stubEnv("npm_config_server", "true");
  await expect(review(["a", "server.js"], {})).rejects.toThrow("-- PATH --server FILE");
});

test("a path must be a folder", () => {
  const folder = elsewhere({ "server.js": "" });
  expect(() => appFolder(join(folder, "server.js"))).toThrow(/is a file.*--server/s);
  expect(() => appFolder(join(folder, "gone"))).toThrow("There is no folder");
});

test("a settled file is one of the app's own", () => {
  const folder = elsewhere({ "api/main.js": "", "README.md": "", "biome.html": "" });
  const [main, page] = [join(folder, "api", "main.js"), join(folder, "biome.html")];
  expect(settledFiles(folder, { server: ["api/main.js", main], page: [page] })).toEqual({
    servers: [main],
    pages: [page],
  });
  const server = (name: string) => () => settledFiles(folder, { server: [name] });
  expect(server("gone.js")).toThrow("no such file");
  expect(server("README.md")).toThrow("not a JavaScript or TypeScript file");
  expect(server(join(ROOT, "scripts", "bench.ts"))).toThrow("outside the app's folder");
});

const halted = (mistake: string): Verdict => ({
  passed: false,
  checks: [failed(mistake), { name: "later", status: "not-run" }],
});
const PASSED = { passed: true, checks: [] };
const [passes, fails] = [reviewed({ 3: [] }), reviewed({ 3: [failed("own-request-refused")] })];
const noPage = { ...passes, steps: undefined, error: "It has no page." };
const OWN = { "server.js": "" };
const LESSON_WORDS = {
  "server.js": '// post("/message", user); get("/websocket"); "../../shared/chat/server.ts"',
};

test.for<[string, Files, Verdict, AppReview, "lesson" | "review"]>([
  ["a pass", OWN, PASSED, fails, "lesson"],
  ["a failure of behaviour", OWN, halted("history-missing"), passes, "lesson"],
  ["a missing route", OWN, halted("route-missing"), fails, "review"],
  ["no entry", { "api/main.js": "" }, PASSED, fails, "review"],
  [
    "an entry that is a page's script",
    { "app.js": "" },
    halted("crashes-on-start"),
    passes,
    "review",
  ],
  [
    "a server that crashes",
    { "index.js": "" },
    halted("crashes-on-start"),
    { ...passes, found: { servers: ["index.js"], pages: [] } },
    "lesson",
  ],
  [
    "the workbook's imports",
    { "server.ts": 'import "../../shared/chat/server.ts";' },
    halted("page-missing"),
    passes,
    "lesson",
  ],
  ["the lesson's words in a comment", LESSON_WORDS, halted("page-missing"), fails, "review"],
  ["a refusal that the review confirms", OWN, halted("valid-request-refused"), fails, "lesson"],
  ["the lesson's page, and another fault", OWN, halted("hello-only"), fails, "lesson"],
  ["the lesson's page, and frames that work", OWN, halted("no-envelope"), passes, "review"],
  ["a review with no verdict", OWN, halted("route-missing"), noPage, "lesson"],
  ["a review of other steps", OWN, halted("route-missing"), reviewed({ 2: [] }), "lesson"],
])("with %s, a path gets the right kind of verdict", async ([, files, verdict, found, kind]) => {
  const checker = { check: async () => verdict, review: async () => found };
  const judged = await judgeGiven(step, elsewhere(files), checker);
  expect(judged.verdict.checks).toBe((kind === "lesson" ? verdict : found.steps[0]).checks);
});

test.for<[AppReview, RegExp]>([
  [noPage, /It has no page.*npm run review/s],
  [reviewed({ 2: [] }), /does not attempt step 3/],
])("a path with no entry and no verdict says why", async ([found, message]) => {
  const checker = { check: async () => PASSED, review: async () => found };
  await expect(judgeGiven(step, elsewhere({ "a/b.js": "" }), checker)).rejects.toThrow(message);
});

test("hints for an app leave out the lesson, and have a count of their own", async () => {
  const app = reviewed({ 3: [failed("socket-skips-validation", "b.html")] });
  const state = new StateFile<Record<string, number>>("hints", elsewhere({}));
  const next = () => nextHintOnGiven(step, { ...app, verdict: app.steps[0], app }, state);
  const hints = [await next(), await next()].join("\n");
  expect(hints).toMatch(/On b\.html.*Hint 1 of 2.*Hint 2 of 2/s);
  expect(hints).not.toMatch(/addMessage|compare/);
  const states = [hintsGivenIn(step), hintsGivenOn(step, "a"), hintsGivenOn(step, "b")];
  expect(new Set(states.map(({ path }) => path)).size).toBe(3);
});

test("npm test takes an app with no server at its top, and names a line from its folder", async () => {
  const files = readFiles(join(ROOT, "test", "apps", "deployed"));
  const page = "Frontend/index.html";
  files[page] = files[page].replace(".textContent", ".innerHTML");
  const line = files[page].split("\n").findIndex((text) => text.includes(".innerHTML")) + 1;
  const { code, stdout } = await run(ROOT, ["test", "2", elsewhere(files), "--json"]);
  const { found, checks } = JSON.parse(stdout);
  expect([code, found.servers]).toEqual([1, ["Backend/app.js"]]);
  expect(checks).toContainEqual(
    expect.objectContaining({ mistake: "html-injection", page, at: { file: page, line } }),
  );
});
