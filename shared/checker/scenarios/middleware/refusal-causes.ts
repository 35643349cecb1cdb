// Why a request that should be refused was not, or was refused badly.
import { type Blame, blame } from "../kit.ts";
import type { Answer, Endpoint } from "./endpoint.ts";

const EXPECTED = "a status from 400 to 499";
/** In step 7. */
const ERROR_HANDLER_TASK = 4;
const USUAL_REPLY = /authenticated|requested info/i;

/** `good` is the answer to a good body, and `accepted` the id for letting this bad one through. */
export function ofBadBody({ latest, check }: Endpoint, good: Answer, accepted: string): Blame {
  const { status, text, trace, errors } = latest;
  if (status < 400) {
    const isUsual = USUAL_REPLY.test(text) || text === good.text;
    return blame(isUsual ? accepted : "rejects-with-success", EXPECTED);
  }
  // Express's own answer to an error of express.json is a 4xx.
  if (
    status >= 500 &&
    trace.layers.at(-1)?.name === "jsonParser" &&
    /^SyntaxError/.test(errors[0]?.message ?? "")
  ) {
    const got = `status ${status}. express.json() passed an error on, and your error handler got it.`;
    check.task = ERROR_HANDLER_TASK;
    return blame("rejects-with-500", EXPECTED, got);
  }
  // A TypeError in the handler means that every middleware let the bad body through.
  const reachedHandler = trace.layers.length >= good.trace.layers.length;
  const tripped = /^TypeError/.test(errors.at(-1)?.message ?? "");
  return blame(reachedHandler && tripped ? accepted : "rejects-with-500", EXPECTED);
}

/** For a good request that fails after `body` was refused. */
export function ofRequestAfter({ app }: Endpoint, body: string): Blame {
  app.tried = `The body ${body}, which was refused. Then another caller sent ["Bees"].`;
  return blame("state-leak", "status 200, as before the refusal");
}

/** For JSON that was sent as a form, which `express.json` leaves alone. */
export function ofForm({ latest: { status, text, trace } }: Endpoint): Blame {
  let mistake = USUAL_REPLY.test(text) ? "silent-empty" : "rejects-with-success";
  if (text.includes("Bees")) {
    mistake = trace.parsedByLibrary ? "accepts-any-type" : "express-json-not-used";
  }
  if (trace.layers.some(({ name }) => name === "urlencodedParser")) mistake = "urlencoded-added";
  return blame(status >= 500 ? "body-undefined-500" : mistake, EXPECTED);
}

export async function ofUnknownAddress({ app }: Endpoint): Promise<Blame> {
  // An error handler with three parameters runs for every request, and its `res` is `next`.
  const isOtherSlip = /is not a function/.test((await app.server.lastError())?.text ?? "");
  return blame(isOtherSlip ? null : "parser-on-every-request", "status 404");
}
