// These checks are supertest. To test an app of your own, write `request(app)` in place of `server`
// and "/" in place of `server.path`, and leave out the second argument of each `expect`: it only
// names the likely mistake. A body goes as a form, as curl sends it, unless `type` says otherwise.
import { describe } from "vitest";
import { hasNoTypeErrors, startsAndListens } from "../../../shared/checker/scenarios/any-step.ts";
import { blame, type Check, expect } from "../../../shared/checker/scenarios/kit.ts";
import * as callers from "../../../shared/checker/scenarios/middleware/callers.ts";
import * as causes from "../../../shared/checker/scenarios/middleware/causes.ts";
import * as chunks from "../../../shared/checker/scenarios/middleware/chunks.ts";
import { type Endpoint, FORM } from "../../../shared/checker/scenarios/middleware/endpoint.ts";
import { findEndpoint } from "../../../shared/checker/scenarios/middleware/find-endpoint.ts";
import * as inside from "../../../shared/checker/scenarios/middleware/inside-express.ts";
import { type Caller, slipsIn } from "../../../shared/checker/scenarios/middleware/reply-causes.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import { inTaskReached } from "./scenarios/task-reached.ts";

const test = checksOf(import.meta.filename);
const AHMED = { "X-Username": "Ahmed" };
const STACK_FRAME = /\bat .*:\d+:\d+/;

/** Each request goes to a new server. */
const fresh = (check: Check): Promise<Endpoint> => findEndpoint(check, "hand-written");
/** All requests go to one server. */
const start = async (check: Check): Promise<Endpoint> => (await fresh(check)).start();
const on = (scenario: (server: Endpoint) => Promise<void>) => (check: Check) =>
  fresh(check).then(scenario);

describe("basics", () => {
  test("starts and listens", startsAndListens);

  test(
    "answers a POST request",
    inTaskReached(async (check) => {
      const server = await fresh(check);
      const { status, text } = await server.post(server.path).set(AHMED).send('["Bees"]');

      const cause = await causes.ofFirstReply(server);
      expect(status, cause).toBeLessThan(300);
      if (cause) expect(text, cause).toContain("Bees");
    }),
  );
});

describe("task 1", () => {
  test("sets req.username to the X-Username header", on(inside.setsUsername));
  test("sets req.username to null without the header", on(inside.setsNullUsername));
});

describe("task 2", () => {
  test("sets req.body to the array", on(inside.setsBody));
  test(
    "has Express run one middleware for the name and another for the body",
    on(inside.runsTwoMiddlewares),
  );

  test("keeps one caller's name and subjects from the next", async (check) => {
    const server = await start(check);
    const first = await server.post(server.path).set(AHMED).send('["Bees"]');
    expect(first.status, causes.ofGoodRequest(first.status)).toBeLessThan(300);
    const { status, text } = await server.post(server.path).send('["Owls"]');

    const leak = causes.ofLeak(server);
    expect(text, leak).not.toMatch(/Ahmed|Bees/);
    if (status >= 300 && (await callers.answersAlone(server)))
      expect(status, leak).toBeLessThan(300);
  });

  test(
    "keeps two callers apart when their requests overlap",
    on(chunks.keepsOverlappingCallersApart),
  );
  test("parses the JSON itself", on(inside.parsesByHand));

  test("answers the lesson's curl command", async (check) => {
    const server = await fresh(check);
    const usual = await server.askWell();
    const { status, text } = await server.post(server.path).type(FORM).set(AHMED).send('["Bees"]');

    const cause = blame("curl-refused", usual.text.trimEnd());
    expect(status, cause).toBeLessThan(300);
    expect(text.includes("Bees"), cause).toBe(usual.text.includes("Bees"));
  });

  test("reads the body whatever its content type", async (check) => {
    const server = await fresh(check);
    const usual = await server.askWell();
    if (server.route.type !== FORM) check.notRun("First it must answer the curl command.");

    const cause = blame("content-type-required", usual.text.trimEnd());
    for (const type of ["application/json", "text/plain"]) {
      const { status, text } = await server
        .post(server.path)
        .type(type)
        .set(AHMED)
        .send('["Bees"]');
      expect(status, cause).toBeLessThan(300);
      expect(text.includes("Bees"), cause).toBe(usual.text.includes("Bees"));
    }
  });

  test("reads a body that arrives in two chunks", on(chunks.readsTwoChunks));

  test("reads letters of any language, and emoji", async (check) => {
    const server = await fresh(check);
    const usual = await server.askWell();
    const { status, text } = await server.post(server.path).set(AHMED).send('["Zoë", "🐝"]');

    expect(status, causes.ofGoodRequest(status, "latin1-body")).toBeLessThan(300);
    inside.expectLettersInBody(server.latest, usual);
    if (!text || !usual.text.includes("Bees")) return;
    expect(text, causes.ofChangedLetters(text)).toContain("Zoë");
    expect(text, causes.ofChangedLetters(text)).toContain("🐝");
  });
});

/** `accepted` is the mistake of letting one of these bodies through. */
async function expectRefused(check: Check, accepted: string, bodies: string[]): Promise<void> {
  const server = await start(check);
  const good = await server.askWell();
  for (const body of bodies) {
    const { status } = await server.post(server.path).set(AHMED).send(body);
    expect(`${status}`, causes.ofBadBody(server, good, accepted)).toMatch(/^4/);
  }
  const { status } = await server.post(server.path).set(AHMED).send('["Bees"]');
  expect(status, causes.ofRequestAfter(server, bodies[0])).toBe(good.status);
}

describe("task 3", () => {
  test("refuses an array that holds anything but strings", (check) => {
    const mixed = ['["Bees", 7]', '[7, "Bees"]', '["Bees", true, "Bats"]'];
    return expectRefused(check, "non-strings-accepted", [...mixed, "[null]", '[["Bees"]]', "[{}]"]);
  });
  test("refuses JSON that is not an array", (check) =>
    expectRefused(check, "object-not-array", ['{"a": 1}', '"Bees"', "7", "null", '{"length": 0}']));
  test("refuses a body that is not JSON", (check) =>
    expectRefused(check, "broken-json-accepted", ['["Bees"', "Bees", ""]));
});

async function replyTo(server: Endpoint, caller: Caller): Promise<string> {
  const [name, subjects] = caller;
  const headers = name ? { "X-Username": name } : {};
  const reply = await server.post(server.path).set(headers).send(JSON.stringify(subjects));
  expect(reply.status, causes.ofRefusedCaller(caller, reply.status)).toBeLessThan(300);
  return reply.text;
}

/** For your own app, `expect(text).toBe(…)` is enough. Here each slip has a check of its own. */
async function expectNo(check: Check, slip: string): Promise<void> {
  const server = await fresh(check);
  await callers.askInARow(server);
  for (const caller of callers.CALLERS) {
    const text = await replyTo(server, caller);
    expect(slipsIn(text, caller), await causes.ofSlip(server, caller, slip)).not.toContain(slip);
  }
}

describe("task 4", () => {
  test("replies with both sentences", async (check) => {
    await callers.answersEveryCaller(await fresh(check));
    await expectNo(check, "second-line-missing");
  });
  test("says that a caller with no name is not authenticated", (check) =>
    expectNo(check, "anonymous-authenticated"));
  test("names a caller who gave a name", (check) => expectNo(check, "name-not-used"));
  test("says 0 subjects for an empty list", (check) => expectNo(check, "zero-subjects-colon"));
  test("says subject for one, and subjects for any other number", (check) =>
    expectNo(check, "plural"));
  test("leaves an empty line between the sentences", (check) => expectNo(check, "blank-line"));
  test("ends each sentence with a full stop", (check) => expectNo(check, "missing-full-stop"));
  test("uses the lesson's exact words", (check) => expectNo(check, "wording"));

  test("answers the same whoever has asked before", async (check) => {
    const server = await fresh(check);
    const inARow = await callers.askInARow(server);
    for (const [place, caller] of callers.CALLERS.entries()) {
      const alone = await replyTo(server, caller);
      const text = inARow.at(place)?.text ?? alone;
      expect(text, causes.ofPlace(caller, place, alone, text)).toBe(alone);
    }
  });
});

describe("advice", () => {
  test("has its route at /", async (check) => {
    check.orElse("the route is not at /");
    const { path } = await fresh(check);

    expect(path, blame("route-not-root", "POST /", `POST ${path}`)).toBe("/");
  });

  test("answers in plain text", async (check) => {
    check.orElse("the reply is not plain text");
    const server = await fresh(check);
    const { type } = await server.post(server.path).set(AHMED).send('["Bees"]');

    expect(type, await causes.ofHtml(server)).not.toBe("text/html");
  });

  test("keeps its stack trace to itself", async (check) => {
    check.orElse("a reply shows the server's stack trace");
    const server = await start(check);
    const cause = blame("stack-trace-page", "a short reason, with no stack trace");
    for (const body of ['["Bees"', "[7]"]) {
      const text = await server.textOf(server.unguardedPost(server.path).set(AHMED).send(body));
      expect(text, cause).not.toMatch(STACK_FRAME);
    }
    expect(await chunks.replyToLargeBody(server), cause).not.toMatch(STACK_FRAME);
  });

  test("stops after it has refused a request", on(inside.stopsAfterRefusing));

  test("answers 404 at an address that it does not have", async (check) => {
    check.orElse("an address that does not exist gets no 404");
    const server = await start(check);
    const { status } = await server.get("/no-such-page");

    if (status < 400) check.notApplicable("the app answers at every address");
    expect(status, await causes.ofUnknownAddress(server)).toBe(404);
  });

  test("reads a character that two chunks share", on(chunks.readsSplitCharacter));

  test("takes any string as a subject, even an empty one", async (check) => {
    check.orElse("an empty string is refused as a subject");
    const server = await start(check);
    const { status } = await server.post(server.path).set(AHMED).send('[""]');

    expect(status, blame("empty-string-refused", "status 200")).toBeLessThan(300);
  });

  test("refuses a huge body", on(chunks.refusesHugeBody));
  test("has no type errors", hasNoTypeErrors);
});
