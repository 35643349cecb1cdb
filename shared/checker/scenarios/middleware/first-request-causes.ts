// The first thing that steps 6 and 7 must do is answer one correct request. This says why not.
import type { Trace } from "../../server/traces.ts";
import { type Blame, blame } from "../kit.ts";
import { BEES, type Endpoint } from "./endpoint.ts";
import { ofGoodRequest } from "./request-causes.ts";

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

/** The slip, if the run shows one, by which the body was not in `req.body` when it was needed. */
async function whyNoBody(endpoint: Endpoint, whole: Trace): Promise<Blame | undefined> {
  // This request's body is never sent.
  const post = await (await endpoint.start()).begin(BEES);
  const { traces, errors, mounted } = await endpoint.app.server.observe();
  const [trace, ended] = [traces.at(-1), post.answered() !== undefined || errors.length > 0];
  const last = trace?.layers.at(-1);
  if (!trace || !last) return undefined;
  const found = (mistake: string, what: string, shown = trace): Blame => ({
    mistake,
    got: `${what}\n${showLayers(shown)}`,
  });

  if (ended && trace.body === "unread" && last.missedBody) {
    let mistake = trace.layers.length === 1 ? "not-mounted" : "body-not-read";
    const isLate = endpoint.route.parser === "express.json" && mounted.includes("jsonParser");
    if (isLate) mistake = "rule-before-parser";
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

/** Why the latest reply, to the usual request, will not do. Undefined if it will. */
export async function ofFirstReply(endpoint: Endpoint): Promise<Blame | undefined> {
  const { status, text, trace } = endpoint.latest;
  if (status < 300 && text.includes("Bees")) return undefined;

  if (trace.parsedAgain && endpoint.route.parser === "express.json") {
    const got = `Status ${status}. JSON.parse was given req.body, which was an array already.`;
    const found = await endpoint.showing({}, blame("parsed-twice", "a reply about Bees", got));
    const { server } = endpoint.app;
    return { ...found, at: server.linesIn((await server.observe()).traces.at(-1)?.parsedAgain)[0] };
  }
  const slip = await whyNoBody(endpoint, trace);
  // A reply that is not written yet is left to the later checks.
  if (status < 300 && (!slip || slip.mistake === "wrong-property")) return undefined;
  if (slip) {
    const got = `Status ${status}. ${slip.got}`;
    return endpoint.showing({}, { ...slip, expected: "a reply about Bees", got });
  }
  const cause = ofGoodRequest(status, status === 404 ? "route-missing" : undefined);
  const body = trace.added["req.body"];
  const isOdd = status >= 500 && body !== undefined && body !== BEES;
  const got = isOdd ? `Status ${status}. req.body is ${body}, and not the array.` : undefined;
  return endpoint.showing({}, { ...cause, got });
}

export async function ofNoReply({ app, route }: Endpoint): Promise<Blame> {
  const trace = (await app.server.observe()).traces.at(-1);
  if (!trace) return blame("never-replies", "a reply", "No reply.");
  let mistake = "never-replies";
  if (route.parser === "express.json") {
    if (trace.parsedByLibrary && trace.waitsForBody) mistake = "stream-read-twice";
    if (trace.layers.at(-1)?.name === "json") mistake = "express-json-not-called";
  }
  const got = `No reply. The request stopped in the last function below.\n${showLayers(trace)}`;
  return blame(mistake, "a reply", got);
}
