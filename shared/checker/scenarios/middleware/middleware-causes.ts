// Why the middlewares did not do what they should. Undefined means that they did.
import type { Additions, Trace } from "../../server/traces.ts";
import { type Blame, blame } from "../kit.ts";
import { type Answer, BEES, type Endpoint } from "./endpoint.ts";
import { showLayers } from "./first-request-causes.ts";

const isSetTo = (added: Additions, key: string): string =>
  key in added ? `${key} is ${added[key]}` : `${key} is never set`;

/** What `key` holds, and where else the program has put `value`, such as `req.userName`. */
function search(added: Additions, key: string, value: string): { got: string; other?: string } {
  const other = Object.keys(added).find((each) => each !== key && added[each].includes(value));
  return { other, got: `${isSetTo(added, key)}${other ? `, and ${isSetTo(added, other)}` : ""}` };
}

const isBodyUnread = ({ layers, added }: Trace): boolean =>
  layers.at(-1)?.body === "unread" && !("req.body" in added);

export function ofUsername({ trace, text }: Answer): Blame | undefined {
  const value = trace.added["req.username"];
  if (value === '"Ahmed"') return undefined;
  const { got, other } = search(trace.added, "req.username", "Ahmed");
  const expected = 'req.username is "Ahmed"';
  if (other) return blame("wrong-property", expected, got);
  if (value !== undefined) {
    return blame(/^(null|undefined|"")$/.test(value) ? "header-not-read" : null, expected, got);
  }
  if (text.includes("Ahmed")) return blame("wrong-property", expected, got);
  const mistake = trace.layers.length < 2 ? "not-mounted" : "username-not-set";
  return blame(mistake, expected, `${got}. ${showLayers(trace)}`);
}

/** `named` is the answer to a caller who gave a name. */
export function ofNoUsername({ trace, text }: Answer, named: Answer): Blame | undefined {
  const value = trace.added["req.username"];
  if (value === "null") return undefined;
  const isName = value?.match(/^".+"$/) && /are authenticated/.test(text);
  const own = isName ? "anonymous-authenticated" : "undefined-not-null";
  const got = isSetTo(trace.added, "req.username");
  return blame(ofUsername(named)?.mistake ?? own, "req.username is null", got);
}

export function ofBody({ trace }: Answer): Blame | undefined {
  if (trace.added["req.body"] === BEES) return undefined;
  const { got, other } = search(trace.added, "req.body", "Bees");
  const unread = trace.layers.length < 2 ? "not-mounted" : "body-not-read";
  const mistake = isBodyUnread(trace) && !other ? unread : "wrong-property";
  return blame(mistake, `req.body is ${BEES}`, got);
}

export function ofLayers({ trace, text }: Answer): Blame | undefined {
  const { layers, added } = trace;
  const setterOf = (value: string): number =>
    layers.findLastIndex(({ changed }) => changed.some((key) => added[key]?.includes(value)));
  // The last function is the handler. A middleware is one that passed the request on.
  const [name, body, handler] = [setterOf("Ahmed"), setterOf("Bees"), layers.length - 1];
  if (handler >= 2 && name !== handler && body !== handler && (name !== body || name < 0)) {
    return undefined;
  }
  const didRun = name >= 0 || body >= 0 || /Ahmed|Bees/.test(text);
  const mistake = didRun ? "middleware-called-directly" : "not-mounted";
  return blame(mistake, "two middlewares, then the handler", showLayers(trace));
}

export function ofExpressJson({ trace }: Answer): Blame | undefined {
  if (trace.parsedByLibrary) return undefined;
  const mistake = isBodyUnread(trace) ? "body-not-read" : "express-json-not-used";
  return blame(mistake, "express.json() parses the body", "It parsed nothing.");
}

/** For a reply that holds something of the caller before. */
export function ofLeak({ app, latest }: Endpoint): Blame {
  app.tried = 'Ahmed asked about ["Bees"]. Then a caller with no name asked about ["Owls"].';
  const got = `status ${latest.status}\n${latest.text.slice(0, 300)}`;
  return blame("state-leak", "a reply with nothing from the first caller", got);
}
