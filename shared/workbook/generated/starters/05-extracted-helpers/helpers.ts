import type { Request, Response } from "express";
import { type JsonObject, MAX_BODY_BYTES } from "../../shared/chat/server.ts";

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
  throw new Error("parseRequestAsJsonObject is not written yet");
}

// The three functions below do one check in three styles. `Field` stands for the names that the
// caller passes. It tells TypeScript that, after the check, those fields are strings.

/** Style 1: refuses the request with 400 if a field is missing, or else calls `then`. */
export function ensureFieldsThen<Field extends string>(
  body: JsonObject,
  fields: Field[],
  res: Response,
  then: (checked: Record<Field, string>) => void,
): void {
  // TODO 4: write this last. It can be one line that uses style 2.
  throw new Error("ensureFieldsThen is not written yet");
}

/** Style 2: refuses the request with 400 and returns false if a field is missing. Else true. */
export function ensureFields<Field extends string>(
  body: JsonObject,
  fields: Field[],
  res: Response,
): body is JsonObject & Record<Field, string> {
  // TODO 3: write this with the help of style 3, so that the rule stays in one place.
  throw new Error("ensureFields is not written yet");
}

/** Style 3: returns the names of the fields that are missing. It sends nothing. */
export function missingFields(body: JsonObject, fields: string[]): string[] {
  // TODO 2: write this first. The lesson says what counts as missing.
  throw new Error("missingFields is not written yet");
}
