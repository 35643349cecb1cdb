// The way in by HTTP. Each route only turns a request into a call, and the result into a reply.
import type { NextFunction, Request, Response } from "express";
import { PAGE_BUILD_ERROR } from "../build-error.ts";
import { CallError } from "../calls/call-error.ts";
import type { History } from "../calls/messages.ts";
import { isJsonObject } from "../json.ts";
import { MAX_WAIT_SECONDS } from "../limits.ts";
import { chatPage, readJson } from "../server.ts";
import type { ServiceCore } from "./core.ts";

export function addRoutes(service: ServiceCore, page: URL): void {
  const { app } = service;
  app.get("/", (req, res) => res.redirect(req.url.replace(/^[^?]*/, "/websocket")));
  app.get("/websocket", chatPage(page));
  app.get("/polling", chatPage(new URL("../ready-made/polling.ts", import.meta.url)));

  for (const [path, method] of [
    ["/message", "send-message"],
    ["/react", "react"],
  ]) {
    app.post(path, readJson, async (req, res) => {
      await callByHttp(service, method, req.body, res);
      res.type("text").send("ok");
    });
  }
  app.post("/call/:method", readJson, async (req, res) => {
    res.json((await callByHttp(service, String(req.params.method), req.body, res)) ?? null);
  });
  app.get("/messages", (req, res) => poll(service, req, res));
  app.use(refuse);
}

/** Makes the call for a request. Express sends what this throws to `refuse`. */
async function callByHttp(
  service: ServiceCore,
  method: string,
  params: unknown,
  res: Response,
): Promise<unknown> {
  const caller = await service.admit(res.req, res);
  return service.call({ method, params: isJsonObject(params) ? params : {}, caller });
}

async function poll(service: ServiceCore, { query }: Request, res: Response): Promise<void> {
  const ask = (): Promise<History> =>
    callByHttp(service, "history", query, res) as Promise<History>;
  const seconds = Math.min(Number(query.wait), MAX_WAIT_SECONDS);
  let history = await ask();
  if (seconds > 0 && history.messages.length === 0) {
    // It asks again, and does not pass the news on, since the caller's rights may have changed.
    if (await newsAfter(service, history, seconds, res)) history = await ask();
  }
  if (!res.destroyed) res.set("Cache-Control", "no-store").json(history);
}

/** Gives true once the room has news, and false if the wait ends for any other reason. */
function newsAfter(
  { feed, store, waitingPolls, isStopping }: ServiceCore,
  { room, cursor }: History,
  seconds: number,
  res: Response,
): Promise<boolean> {
  if (res.destroyed || isStopping) return Promise.resolve(false);
  return new Promise((resolve) => {
    const finish = (hasNews: boolean): void => {
      clearTimeout(timer);
      stopWatching();
      waitingPolls.delete(giveUp);
      resolve(hasNews);
    };
    const giveUp = (): void => finish(false);
    const timer = setTimeout(giveUp, seconds * 1000);
    const stopWatching = feed.watch(room, () => finish(true));
    waitingPolls.add(giveUp);
    res.on("close", giveUp);

    // News may have gone by while the history was being read.
    const after = feed.positionOf(cursor) ?? 0;
    if (after === feed.position) return;
    store.changes({ room, after, limit: 1 }).then((missed) => missed[0] && finish(true), giveUp);
  });
}

function refuse(thrown: unknown, _req: Request, res: Response, next: NextFunction): void {
  if (res.headersSent || Object(thrown).name === PAGE_BUILD_ERROR) {
    next(thrown);
    return;
  }
  const badAddress = thrown instanceof URIError;
  const error = CallError.from(
    badAddress ? new CallError("invalid-request", "That address is not valid.") : thrown,
  );
  if (error.code === "rate-limited" || error.code === "unavailable") res.set("Retry-After", "1");
  res.status(error.status).type("text").send(error.message);
}
