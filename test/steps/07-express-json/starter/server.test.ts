import { Server } from "node:http";
import request from "supertest";
import { expect, test, vi } from "vitest";

// server.ts listens as soon as it is imported, and its port may be in use. So `listen` does nothing
// during the import, and only gives us the server. supertest then starts it on a free port.
const listen = vi.spyOn(Server.prototype, "listen").mockReturnThis();
await import("./server.ts");
const server: Server = listen.mock.results[0]?.value;
listen.mockRestore();
if (!server) throw new Error("server.ts did not listen. If it exports its app, use that here.");

test("answers a list of subjects", async () => {
  const reply = await request(server).post("/").set("X-Username", "Ahmed").send(["Bees"]);

  expect(reply.status).toBe(200);
});

// TODO 5: add two tests of what `express.json()` has changed. One shows that a request with no body
// is refused. The other shows that a body over 100 kB is refused.
