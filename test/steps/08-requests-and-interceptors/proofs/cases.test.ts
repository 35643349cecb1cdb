import express from "express";
import { CallError } from "../../../../shared/chat/calls/call-error.ts";
import { text } from "../../../../shared/chat/service/params.ts";
import { casesOfStep } from "../../../support/cases.ts";
import { draft, endOf, pageWith, storedIn } from "../../../support/faulty-calls.ts";
import { connectTo, postTo } from "../../../support/running-service.ts";
import { serveInProcess } from "../../../support/service-in-process.ts";

const { measure, run } = casesOfStep(8);

const history = { method: "history", params: {} };

measure(
  "timeout-outside",
  {
    "result-at-2": ["result", 2],
    "error-at-2": ["error", 2],
    "error-at-6": ["error", 6],
    "result-at-10": ["result", 10],
  },
  async () => {
    const { tools } = await pageWith({ delay: (nth) => (nth === 1 ? Infinity : 0) });
    const ask = await run("timeout-outside", tools, "ask");
    return endOf(ask(history));
  },
);

measure("tries-go-on", { once: [0], "every-2": [0, 2, 4], "every-10": [0, 10, 20] }, async () => {
  const { tools, sentAt } = await pageWith({ delay: () => Infinity });
  const ask = await run("tries-go-on", tools, "ask");
  await endOf(ask(history));
  return sentAt;
});

measure(
  "late-request",
  { "stored-failed": [1, "error"], "not-stored": [0, "error"], "stored-succeeds": [1, "result"] },
  async () => {
    const { service, deliver } = await pageWith({ delay: () => 12_000 });
    const [end] = await endOf(deliver(draft("Hi")));
    return [(await storedIn(service)).length, end];
  },
);

measure("retried-like", { one: 1, two: 2, three: 3 }, async () => {
  const { service, tools } = await pageWith({ losesReply: (nth) => nth === 1 });
  const { id } = await service.store.add(draft("Hi"));
  await endOf(run("retried-like", { ...tools, id }));
  return (await service.store.find(id)).likes;
});

measure("middleware-and-frame", { nobody: [], both: ["Ana", "Ben"], ben: ["Ben"] }, async () => {
  const { service, url } = await serveInProcess({
    features: [({ app }) => run("middleware-and-frame", { app, express })],
  });
  await postTo(`${url}/message`, { user: "Ana", message: "spam" });
  await (await connectTo(url)).call("send-message", { user: "Ben", message: "spam" });
  return (await storedIn(service)).map(({ user }) => user);
});

measure("new-method", { both: [403, 403], neither: [200, 200], socket: [200, 403] }, async () => {
  const { service, url } = await serveInProcess();
  await run("new-method", { service, CallError, text });
  const byHttp = await postTo(`${url}/call/wave`, { user: "Eve" });
  const bySocket = await (await connectTo(url)).call("wave", { user: "Eve" });
  return [byHttp.status, bySocket.error?.code ?? 200];
});
