// Follows one request through Express's middlewares. `probes.ts` says when each begins.
import type { Request, Response } from "express";

/** What the program has added to `req` and `res.locals`, by name, as JSON. */
export type Additions = Record<string, string>;

/** "coming": something listens for the body, and its end has not arrived. */
export type BodyState = "unread" | "coming" | "read";

interface Call {
  name: string;
  afterReply: boolean;
  /** How far the body was when the function began. */
  body: BodyState;
  /** True if the function looked at `req.body` while nothing had set it. */
  missedBody: boolean;
}

/** One request's way through the middlewares. */
export interface Trace {
  /** Each function that Express called, in order, with what it changed. */
  layers: (Call & { changed: string[] })[];
  added: Additions;
  body: BodyState;
  /** True if body-parser, which is behind `express.json`, parsed the JSON. */
  parsedByLibrary: boolean;
  /** The stack that gave `JSON.parse` the body after that. */
  parsedAgain?: string;
  /** True if something still listens for a body that has already been read to its end. */
  waitsForBody: boolean;
  /** True if an error was passed on to Express after the reply had been sent. */
  errorAfterReply: boolean;
}

export interface Visit extends Pick<Trace, "parsedByLibrary" | "parsedAgain" | "errorAfterReply"> {
  req: Request;
  known: Set<string>;
  steps: (Call & { before: Additions })[];
}

const EXPRESS_OWN = /^(_|route$|params$|next$|length$|baseUrl$)/;

export function beginVisit(req: Request): Visit {
  const known = new Set(Object.keys(req));
  return { req, known, steps: [], parsedByLibrary: false, errorAfterReply: false };
}

export function noteCall(visit: Visit, name: string, res: Response): void {
  const [before, body] = [additions(visit), bodyState(visit.req)];
  visit.steps.push({ name, before, body, afterReply: res.headersSent, missedBody: false });
}

function bodyState(req: Request): BodyState {
  if (req.readableEnded) return "read";
  return req.listenerCount("data") + req.listenerCount("readable") > 0 ? "coming" : "unread";
}

function additions({ req, known }: Visit): Additions {
  const own = Object.entries(req).filter(([key]) => !known.has(key) && !EXPRESS_OWN.test(key));
  const locals = Object.entries(req.res?.locals ?? {});
  return Object.fromEntries([
    ...own.map(([key, value]) => [`req.${key}`, preview(value)]),
    ...locals.map(([key, value]) => [`res.locals.${key}`, preview(value)]),
  ]);
}

function preview(value: unknown): string {
  if (Buffer.isBuffer(value)) return `a Buffer of ${value.length} bytes`;
  try {
    return String(JSON.stringify(value)).slice(0, 200);
  } catch {
    return "an object";
  }
}

export function traceOf(visit: Visit): Trace {
  const added = additions(visit);
  const layers = visit.steps.map(({ before: earlier, ...call }, i) => {
    const later = visit.steps[i + 1]?.before ?? added;
    return { ...call, changed: Object.keys(later).filter((key) => later[key] !== earlier[key]) };
  });
  const { req, parsedByLibrary, parsedAgain, errorAfterReply } = visit;
  const waitsForBody = req.readableEnded && req.listenerCount("data") > 0;
  return {
    layers,
    added,
    body: bodyState(req),
    parsedByLibrary,
    parsedAgain,
    waitsForBody,
    errorAfterReply,
  };
}
