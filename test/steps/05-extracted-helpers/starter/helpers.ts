import type { Request, Response } from "express";
import { isJsonObject, type JsonObject, MAX_BODY_BYTES } from "../../shared/chat/server.ts";

export function refuse(res: Response, status: number, reason: string): void {
  res.status(status).type("text").send(reason);
}

/** Reads the body. Refuses the request unless it is a JSON object, or else calls `then` with it. */
export function parseRequestAsJsonObject(
  req: Request,
  res: Response,
  then: (body: JsonObject) => void,
): void {
  // TODO 1: move the reading and parsing here from server.ts, and call this in both handlers.
  // TODO 6: the lines that you moved turn bytes into text wrongly, and crash on a big body.
  // TODO 7: they also let `null` and arrays pass as objects.
  throw new Error("parseRequestAsJsonObject is not written yet");
}

/** Style 1: refuses the request with 400 if a field is missing, or else calls `then(body)`. */
export function ensureFieldsThen(
  body: JsonObject,
  fields: string[],
  res: Response,
  then: (checked: JsonObject) => void,
): void {
  // TODO 4: this can be one line that uses style 2.
  throw new Error("ensureFieldsThen is not written yet");
}

/** Style 2: refuses the request with 400 and returns false if a field is missing. Else true. */
export function ensureFields(body: JsonObject, fields: string[], res: Response): boolean {
  // TODO 3: write this with the help of style 3, so that the rule stays in one place.
  throw new Error("ensureFields is not written yet");
}

/** Style 3: returns the names of the fields that are missing. It sends nothing. */
export function missingFields(body: JsonObject, fields: string[]): string[] {
  // TODO 2: a field is missing unless it is a string with more in it than spaces.
  throw new Error("missingFields is not written yet");
}
