import { once } from "node:events";
import express from "express";
import { expect, vi } from "vitest";
import { casesOfStep } from "../../../support/cases.ts";
import { emptyServer } from "../../../support/loopback.ts";

const { measure, run } = casesOfStep(6);

const POST = { method: "POST" };

measure("neither", { "goes-on": 200, "not-found": 404, error: 500, hangs: "none" }, async () => {
  const { app, server, fetch } = await emptyServer();
  await run("neither", { app });
  fetch("/", POST).catch(() => {});
  const [, res] = await once(server, "request");
  // Express has had its chance with the first request, once it has answered a later one.
  const later = await fetch("/", { ...POST, headers: { "X-Username": "Ana" } });
  expect(await later.text()).toBe("Hello");
  return res.headersSent ? res.statusCode : "none";
});

measure(
  "both",
  { "reply-stops": [400, 0], "refused-and-done": [400, 1], "last-reply-wins": [200, 1] },
  async () => {
    const { app, fetch } = await emptyServer();
    const deleteEverything = vi.fn();
    await run("both", { app, deleteEverything });
    return [(await fetch("/", POST)).status, deleteEverything.mock.calls.length];
  },
);

measure("call-or-mount", { "only-call": ["/a"], both: ["/a", "/b"], neither: [] }, async () => {
  const { app, fetch } = await emptyServer();
  const deletedBy = [];
  let path = "";
  await run("call-or-mount", { app, deleteAll: () => deletedBy.push(path) });
  for (path of ["/a", "/b"]) await fetch(path, POST);
  return deletedBy;
});

measure("new-routes", { neither: [], above: ["/above"], both: ["/above", "/below"] }, async () => {
  const { app, fetch } = await emptyServer();
  const requireName = await run("call-or-mount", { app: express() }, "requireName");
  await run("new-routes", { app, requireName });
  const open = [];
  for (const path of ["/above", "/below"]) {
    if ((await (await fetch(path, POST)).text()) === "secret") open.push(path);
  }
  return open;
});
