import request from "supertest";
import { expect, test } from "vitest";
import { blame, fail, notApplicable, orElse } from "../kit.ts";
import type { Endpoint } from "./endpoint.ts";

const BROKEN = '["Bees"';
export const LARGE = `${'["Bees"'.padEnd(200_000)}]`;

/** What is wrong with the reply to a bad body, or undefined for a 4xx. `good` is a good one's. */
function mistakeInRefusal({ status, text, trace, errors }, good, accepted: string) {
  if (status >= 400 && status < 500) return undefined;
  if (status < 400)
    return /authenticated|requested info/i.test(text) ? accepted : "rejects-with-success";
  // A TypeError in the handler means that every middleware let the bad body through.
  const reachedHandler = trace.layers.length >= good.trace.layers.length;
  const tripped = /^TypeError/.test(errors.at(-1)?.message ?? "");
  return reachedHandler && tripped ? accepted : "rejects-with-500";
}

/** `nonStrings` is the id for accepting `["Bees", 7]`, which each step names in its own way. */
export function checkRefusals(endpoint: Endpoint, nonStrings: string): void {
  async function expectRefused(accepted: string, bodies: string[]) {
    await endpoint.start();
    const good = await endpoint.askWell();
    for (const body of bodies) {
      const mistake = mistakeInRefusal(await endpoint.ask({ body }), good, accepted);
      expect(mistake, blame(mistake, "a status from 400 to 499")).toBeUndefined();
    }

    const { status } = await endpoint.ask();
    endpoint.app.tried = `The body ${bodies[0]}, which was refused. Then another caller sent ["Bees"].`;
    expect(status, blame("state-leak", "status 200, as before the refusal")).toBe(good.status);
  }

  test("refuses an array that holds anything but strings", () =>
    expectRefused(nonStrings, [
      '["Bees", 7]',
      '[7, "Bees"]',
      '["Bees", true, "Bats"]',
      "[null]",
      '[["Bees"]]',
      "[{}]",
    ]));

  test("refuses JSON that is not an array", () =>
    expectRefused("object-not-array", ['{"a": 1}', '"Bees"', "7", "null", '{"length": 0}']));

  test("refuses a body that is not JSON", () =>
    expectRefused("broken-json-accepted", [BROKEN, "Bees", ""]));
}

export function adviseOnReplies(endpoint: Endpoint): void {
  test("has its route at /", () => {
    orElse("the route is not at /");
    expect(endpoint.path, blame("route-not-root", "POST /", `POST ${endpoint.path}`)).toBe("/");
  });

  test("answers in plain text", async () => {
    orElse("the reply is not plain text");
    const { type } = await endpoint.askFirst();
    if (type !== "text/html") return;

    const got = `a reply of type ${type}, which a browser would treat as a page`;
    const finding = { mistake: "reply-is-html", expected: "a reply of type text/plain", got };
    await endpoint.failOn({ body: '["<b>Bees</b>"]' }, finding);
  });

  test("keeps its stack trace to itself", async () => {
    orElse("a reply shows the server's stack trace");
    const { app } = await endpoint.start();
    for (const body of [BROKEN, "[7]", LARGE]) {
      // To close the connection is a way to refuse a large body.
      const outcome = await app.outcome(endpoint.post({ body }));
      if (body === LARGE) app.tried = 'A body of 200 kB: ["Bees"], with many spaces before the ].';
      if (!outcome) {
        orElse("a request gets no reply");
        fail({ mistake: "never-replies", expected: "a reply", got: "No reply." });
      }

      const text = outcome.status === "fulfilled" ? outcome.value.text : "";
      const short = blame("stack-trace-page", "a short reason, with no stack trace");
      expect(text, short).not.toMatch(/\bat .*:\d+:\d+/);
    }
  });

  test("stops after it has refused a request", async () => {
    orElse("the route goes on after it has refused a request");
    await endpoint.start();
    for (const body of [BROKEN, '{"a": 1}', "[7]"]) {
      const { trace, errors, text } = await endpoint.ask({ body });

      const wentOn =
        trace.errorAfterReply ||
        trace.layers.some((layer) => layer.afterReply) ||
        errors.some(({ message }) => message.includes("after they are sent")) ||
        text.includes("You have requested information");
      const got = "The request was refused, and then more of your code ran for it.";
      expect(wentOn, blame("reply-without-stopping", "nothing runs after a refusal", got)).toBe(
        false,
      );
    }
  });

  test("answers 404 at an address that it does not have", async (context) => {
    orElse("an address that does not exist gets no 404");
    const { app } = await endpoint.start();
    const { status } = await app.reply(request(app.url).get("/no-such-page"));
    if (status < 400) notApplicable(context, "the app answers at every address");

    // An error handler with three parameters runs for every request, and its `res` is `next`.
    const isOtherSlip = /is not a function/.test((await app.server.lastError())?.text ?? "");
    expect(status, blame(isOtherSlip ? null : "parser-on-every-request", "status 404")).toBe(404);
  });
}
