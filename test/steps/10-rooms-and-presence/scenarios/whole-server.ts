// Step 10's pieces at work in the whole server.
import type { Patch, Person } from "../../../../shared/chat/calls/rooms.ts";
import {
  type Check,
  openSocket,
  type RawSocket,
} from "../../../../shared/checker/scenarios/kit.ts";
import { expectSeen } from "../../../../shared/checker/scenarios/trials/expect.ts";

/** A room's whole list has `people`, and a patch has the rest. */
type Frame = Partial<Patch & { command: string; people: Person[] }>;

export async function tellsOfPresence(check: Check): Promise<void> {
  const app = await check.start();
  const [ana, ben] = [await openSocket(app, "Ana"), await openSocket(app, "Ben")];
  const tell = (socket: RawSocket, method: string, params = {}) =>
    socket.send(JSON.stringify({ jsonrpc: "2.0", method, params: { room: "cats", ...params } }));
  await tell(ana, "join");
  await tell(ana, "set-presence", { user: "Ana" });
  await app.wait(150);
  await tell(ben, "join");
  await tell(ana, "set-presence", { user: "Ana", typing: true });
  await app.wait(150);
  await ana.close();
  await app.wait(150);

  const frames: Frame[] = ben.received().map((text) => JSON.parse(text));
  const seen = frames.filter(({ command }) => command?.startsWith("presence"));
  const inWords = seen.map(({ people = [], changed = people, left = [] }) =>
    [
      ...changed.map(({ name, typing }) => `${name} is ${typing ? "typing" : "here"}`),
      ...left.map((name) => `${name} has left`),
    ].join(", "),
  );
  expectSeen(inWords, ["Ana is here", "Ana is typing", "Ana has left"], null);
}
