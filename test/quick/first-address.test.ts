import { expect, test } from "vitest";
import { serveInProcess } from "../support/service-in-process.ts";

test.for(["", "?room=cats", "?room=a%26b%3F%2F%2Fc"])("/%s leads to the page", async (query) => {
  const { url } = await serveInProcess({});
  const reply = await fetch(`${url}/${query}`, { redirect: "manual" });
  expect([reply.status, reply.headers.get("location")]).toEqual([302, `/websocket${query}`]);
});
