// Sees what a program's Express handlers throw, or pass to `next`. It changes nothing of that.
import { finished } from "node:stream";
import type { Message } from "esbuild";
import type { NextFunction, Request, Response } from "express";
import { describeThrown } from "../process/child.ts";
import { before, type Method } from "./before.ts";

type Express = typeof import("express");

export interface RouteError {
  message: string;
  stack: string;
  buildErrors?: Message[];
}

export function asRouteError(error: unknown): RouteError {
  // The second is esbuild's own, from a program that has its own copy of `servePage`.
  const { buildErrors, errors } = Object(error);
  return { ...describeThrown(error), buildErrors: buildErrors ?? errors };
}

/** One error may be seen several times. `isUnhandled`: it has left a router. */
export function watchErrors(
  express: Express,
  see: (error: unknown, req: Request, res: Response, isUnhandled: boolean) => void,
): void {
  const sample = express.Router();
  sample.route("/");
  // The second of each pair is Express 4's.
  const router = "use" in express.Router ? express.Router : express.Router.prototype;
  before(
    Object.getPrototypeOf(sample.stack[0]),
    ["handleError", "handle_error"],
    (_, error, req: Request, res: Response) => see(error, req, res, false),
  );
  // An error in the last layer meets no other layer. It only reaches the router's own callback.
  const handle: Method = router.handle;
  router.handle = function (this: unknown, req: Request, res: Response, done: NextFunction) {
    const noteError = (error?: unknown): void => {
      if (error) see(error, req, res, true);
      done(error);
    };
    return Reflect.apply(handle, this, [req, res, noteError]);
  };
}

/** Tells of each error that ends in status 500 or comes after the reply. A refusal is no fault. */
export function watchFaults(express: Express, tell: (error: RouteError) => void): void {
  const seen = new WeakSet<Response>();
  watchErrors(express, (error, _req, res) => {
    if (seen.has(res)) return;
    seen.add(res);
    const isLate = res.headersSent;
    finished(res, () => (isLate || res.statusCode === 500) && tell(asRouteError(error)));
  });
}
