import { expect, test } from "vitest";
import { CallError } from "../../shared/chat/calls/call-error.ts";
import { roomHooks } from "../../shared/chat/service/room-methods.ts";
import { textFrame } from "../../shared/chat/service/text-frame.ts";
import { writeFrame } from "../../shared/wire/frames.ts";
import { roomsAndPresence } from "../../solutions/10-rooms-and-presence/on-server.ts";
import { connectTo, postTo, until } from "../support/running-service.ts";
import { guards, serveInProcess } from "../support/service-in-process.ts";

async function serveRooms(feature = roomsAndPresence) {
  const running = await serveInProcess({ features: [guards, feature], env: { RATE_LIMIT: "0" } });
  const post = (method: string, params = {}) => postTo(`${running.url}/call/${method}`, params);
  const join = (room: string) => connectTo(`${running.url}/?room=${encodeURIComponent(room)}`);
  const names = async () => JSON.parse((await post("rooms")).text).map(({ name }) => name);
  return { ...running, post, join, names };
}

test("a text frame is right at each edge of its three sizes", () => {
  for (const length of [0, 123, 124, 65_533, 65_534]) {
    const text = `é${"x".repeat(length)}`;
    expect(textFrame(text).equals(writeFrame(text, false)), `${length}`).toBe(true);
  }
});

test("a room's news reaches its members only, until they leave", async () => {
  const { join, post } = await serveRooms();
  const [ana, ben] = [await join("__proto__"), await join("constructor")];
  const say = (room: string, message: string) =>
    post("send-message", { room, user: "Cy", message });
  await say("__proto__", "one");
  await ana.call("leave", { room: "__proto__" });
  await say("__proto__", "two");
  await ana.call("join", { room: "constructor" });
  await say("constructor", "three");

  const heard = async (socket) => (await socket.next("new-message")).message.message;
  expect([await heard(ana), await heard(ana), await heard(ben)]).toEqual(["one", "three", "three"]);
});

test("a room goes with its last member, unless it has history", async () => {
  const { join, post, names, service } = await serveRooms();
  const sockets = [await join("cats"), await join("dogs")];
  await post("send-message", { room: "dogs", user: "Ana", message: "Woof" });
  expect(await names()).toEqual(["lobby", "cats", "dogs"]);
  for (const { connection } of sockets) connection.socket.destroy();
  await until(() => service.connections.size === 0);
  expect(await names()).toEqual(["lobby", "dogs"]);
});

test("a name has at most 256 characters, and a socket at most 100 rooms", async () => {
  const { join } = await serveRooms();
  const socket = await join("é".repeat(256));
  await socket.next("presence");
  const code = async (room, method = "join") => (await socket.call(method, { room })).error?.code;
  for (const room of ["x".repeat(257), " ", "a\0", "\ud83d", 7, ["lobby"]]) {
    expect(await code(room)).toBe(-32602);
  }
  const codes = await Promise.all(Array.from({ length: 100 }, (_, i) => code(`room ${i}`)));
  expect(codes).toEqual([...Array(99).fill(undefined), 403]);
  expect(await code("room 0"), "one that it is in already").toBeUndefined();
  await code("room 0", "leave");
  expect(await code("room 99")).toBeUndefined();
});

test("hooks refuse or change a join, a leave and a publish, and a change is checked", async () => {
  const { join, post, service } = await serveRooms();
  const refuse = async () => {
    throw new CallError("forbidden", "No.");
  };
  roomHooks(service, "locked", { join: refuse });
  roomHooks(service, "old", { join: () => ({ room: "new" }), leave: () => ({ room: "new" }) });
  roomHooks(service, "lobby", { leave: refuse });
  const socket = await join("locked");
  expect((await socket.next("error")).error).toBe("No.");
  await socket.call("join", { room: "old" });
  expect(service.audiences.of("new").size).toBe(1);
  await socket.call("leave", { room: "old" });
  expect(service.audiences.of("new").size).toBe(0);
  expect((await socket.call("leave")).error.code).toBe(403);

  const say = (room: string, message: string) =>
    post("send-message", { room, user: "Ana", message });
  expect(JSON.parse((await say("shouting", "hi")).text).message).toBe("HI");
  expect((await say("shouting", "ß".repeat(501))).status).toBe(400);
  expect((await say("silence", "hi")).status).toBe(403);
});

test("someone who comes and goes between two ticks is never shown to a newcomer", async () => {
  const { join } = await serveRooms();
  const socket = await join("cats");
  await socket.next("presence");
  const batch = [
    ["set-presence", { user: "Ghost" }],
    ["join", {}],
    ["set-presence", { user: "Ana" }],
  ];
  socket.send(
    batch.map(([method, params]) => ({
      jsonrpc: "2.0",
      method,
      params: { room: "cats", ...params },
    })),
  );

  expect((await socket.next("presence")).people).toEqual([]);
  const people = [{ name: "Ana", typing: false }];
  expect(await socket.next("presence-patch")).toMatchObject({ changed: people, left: [] });
  expect((await (await join("cats")).next("presence")).people).toEqual(people);
  expect((await socket.call("set-presence", { room: "dogs", user: "Ana" })).error.code).toBe(
    -32600,
  );
});

test("people on other servers are listed, and this server's own are announced", async () => {
  const [announced, theirs] = [[], [{ name: "Ben", typing: true }]];
  let changed: (room: string) => void;
  const { join, names } = await serveRooms((service) =>
    roomsAndPresence(service, {
      announce: (room, people) => void announced.push([room, people.map(({ name }) => name)]),
      peopleIn: () => theirs,
      names: () => ["far away"],
      listen: (listener) => {
        changed = listener;
      },
    }),
  );
  const ana = await join("cats");
  await ana.next("presence");
  await ana.call("set-presence", { room: "cats", user: "Ana" });
  expect((await ana.next("presence-patch")).changed).toHaveLength(2);
  theirs.pop();
  changed("cats");
  expect((await ana.next("presence-patch")).left).toEqual(["Ben"]);
  expect(announced).toEqual([["cats", ["Ana"]]]);
  expect(await names()).toContain("far away");
});

test("a reader that does not read is still cut off, and the others are served", async () => {
  const { join, service } = await serveRooms();
  const [stuck, reader] = [await join("cats"), await join("cats")];
  await Promise.all([stuck.next("presence"), reader.next("presence")]);
  stuck.connection.socket.pause();
  const frame = { command: "filler", text: "x".repeat(500_000) };
  for (let sent = 0; service.connections.size === 2; sent++) {
    expect(sent).toBeLessThan(200);
    service.deliver(service.audiences.of("cats"), frame);
    await reader.next("filler");
  }
  expect((await reader.call("ping")).result).toBe("pong");
});
