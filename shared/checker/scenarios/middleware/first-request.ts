// The first thing that steps 6 and 7 must do is answer one correct request. This says why not.

import type { Blame } from "../../finding.ts";
import type { Trace } from "../../server/traces.ts";
import { fail } from "../kit.ts";
import type { Answer, Endpoint } from "./endpoint.ts";

/** The functions that Express ran, as a numbered list. */
export function showLayers({ layers }: Trace): string {
  const ran = layers.map(({ name, changed, body }, i) => {
    const known = { "<anonymous>": "a function with no name", jsonParser: "express.json()" }[name];
    // What a listener sets later is noted on whichever function ran last.
    const what =
      changed.length > 0 && body !== "coming" ? `, which set ${changed.join(" and ")}` : "";
    return `${i + 1}. ${known ?? name}${what}`;
  });
  return `Express ran:\n${ran.join("\n")}`;
}

/** What the server does with a request whose body has not been sent yet. */
async function beforeTheBody(endpoint: Endpoint): Promise<{ trace?: Trace; ended: boolean }> {
  const { app } = await endpoint.start();
  const post = await endpoint.begin({ body: '["Bees"]' });
  const { traces, errors } = await app.server.observe();
  return { trace: traces.at(-1), ended: post.answered() !== undefined || errors.length > 0 };
}

/** The slip, if the run shows one, by which the body was not in `req.body` when it was needed. */
async function whyNoBody(
  endpoint: Endpoint,
  { trace: whole }: Answer,
  lateParser?: string,
): Promise<Blame | undefined> {
  const { trace, ended } = await beforeTheBody(endpoint);
  const last = trace?.layers.at(-1);
  if (!last) return undefined;
  const found = (mistake: string, what: string, shown = trace): Blame => ({
    mistake,
    got: `${what}\n${showLayers(shown)}`,
  });

  if (ended && trace.body === "unread" && last.missedBody) {
    const { mounted } = await endpoint.app.server.observe();
    let mistake = trace.layers.length === 1 ? "not-mounted" : "body-not-read";
    if (lateParser && mounted.includes("jsonParser")) mistake = lateParser;
    return found(mistake, "The last function below looked at req.body, and it was not set.");
  }
  const tooSoon = "The last function below ran before the body had come.";
  if (ended && last.body === "coming") return found("next-before-body", tooSoon);
  if (ended && trace.body === "coming") {
    const what = "The last function below began to read the body, and did not wait for it.";
    return found("parsed-before-body", what);
  }
  const { missedBody, body } = whole.layers.at(-1) ?? {};
  if (missedBody && body === "coming") return found("next-before-body", tooSoon, whole);
  if (!missedBody || body !== "read") return undefined;
  return found("wrong-property", "The body was read, and req.body was never set.", whole);
}

/** What a step calls the slips that only it can explain. */
interface OwnMistakes {
  /** The id for `express.json()` when it is mounted, and its turn never comes. */
  lateParser?: string;
  whyNoReply?(trace: Trace): string | undefined;
}

export async function expectAnAnswer(endpoint: Endpoint, own: OwnMistakes = {}): Promise<void> {
  await endpoint.start();
  const succeeds = await endpoint.find();
  if (!succeeds) await expectAReply(endpoint, own);
  const answer = succeeds ? await endpoint.askFirst() : await endpoint.ask();
  if (succeeds && answer.text.includes("Bees")) return;

  const slip = await whyNoBody(endpoint, answer, own.lateParser);
  // A reply that is not written yet is left to the later checks.
  if (succeeds && (!slip || slip.mistake === "wrong-property")) return;
  const { status } = answer;
  if (slip) {
    const got = `Status ${status}. ${slip.got}`;
    await endpoint.failOn({}, { ...slip, expected: "a reply about Bees", got });
  }
  let mistake = status >= 500 ? "valid-request-500" : "valid-request-refused";
  if (status === 404) mistake = "route-missing";
  const body = answer.trace.added["req.body"];
  const isOdd = status >= 500 && body !== undefined && body !== '["Bees"]';
  const got = isOdd ? `Status ${status}. req.body is ${body}, and not the array.` : undefined;
  await endpoint.failOn({}, { mistake, expected: "status 200", got });
}

async function expectAReply(endpoint: Endpoint, { whyNoReply }: OwnMistakes): Promise<void> {
  const { app } = endpoint;
  if (await app.outcome(endpoint.post())) {
    await endpoint.start();
    return;
  }
  const trace = (await app.server.observe()).traces.at(-1);
  const mistake = (trace && whyNoReply?.(trace)) ?? "never-replies";
  const where = trace
    ? ` The request stopped in the last function below.\n${showLayers(trace)}`
    : "";
  fail({ mistake, expected: "a reply", got: `No reply.${where}` });
}
