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
  const chunks: Buffer[] = [];
  let size = 0;
  req.on("data", (chunk: Buffer) => {
    size += chunk.length;
    if (size <= MAX_BODY_BYTES) chunks.push(chunk);
    else if (!res.headersSent)
      refuse(res, 413, `The body must be at most ${MAX_BODY_BYTES} bytes.`);
  });
  req.on("end", () => {
    if (size > MAX_BODY_BYTES) return;
    let body: unknown;
    try {
      body = JSON.parse(Buffer.concat(chunks).toString("utf8"));
    } catch {
      refuse(res, 400, "The body must be JSON.");
      return;
    }
    if (isJsonObject(body)) then(body);
    else refuse(res, 400, "The body must be a JSON object.");
  });
}

/** Style 1: refuses the request with 400 if a field is missing, or else calls `then(body)`. */
export function ensureFieldsThen(
  body: JsonObject,
  fields: string[],
  res: Response,
  then: (checked: JsonObject) => void,
): void {
  if (ensureFields(body, fields, res)) then(body);
}

/** Style 2: refuses the request with 400 and returns false if a field is missing. Else true. */
export function ensureFields(body: JsonObject, fields: string[], res: Response): boolean {
  const missing = missingFields(body, fields);
  if (missing.length > 0)
    refuse(res, 400, `These must be text, and not blank: ${missing.join(", ")}.`);
  return missing.length === 0;
}

/** Style 3: returns the names of the fields that are missing. It sends nothing. */
export function missingFields(body: JsonObject, fields: string[]): string[] {
  return fields.filter((field) => {
    const value = body[field];
    return typeof value !== "string" || value.trim() === "";
  });
}
