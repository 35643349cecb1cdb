import { expect, test } from "vitest";
import { serveDurable } from "../support/durable-service.ts";
import { peopleAt, serveAccounts } from "../support/signed-in.ts";

const room = "private-club";

test("members are listed, and a name that is none of them cannot be removed", async () => {
  const { enter } = await serveAccounts();
  const [zoe, ben] = [await enter("Zoë"), await enter("Ben"), await enter("Cy")];
  await zoe.post("create-room", { room });
  await zoe.post("add-member", { room, name: "ben" });
  const remove = (name: string) => zoe.post("remove-member", { room, name });

  expect(await remove("Bne")).toEqual({ status: 404, body: "Nobody has registered that name." });
  expect(await remove("cy")).toEqual({ status: 404, body: "Cy is not a member of that room." });
  const owner = { id: "zoë", name: "Zoë", owner: true };
  const members = async (who) => (await who.post("members", { room })).body;
  expect(await members(ben)).toEqual([owner, { id: "ben", name: "Ben", owner: false }]);

  expect(await remove(" BEN")).toEqual({ status: 200, body: null });
  expect(await members(zoe)).toEqual([owner]);
  expect(await members(ben)).toBe("That room is for its members only.");
});

const SERVERS = [
  { step: 11, serve: () => serveAccounts() },
  { step: 13, serve: serveDurable },
];
const numbered = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, i) => `${prefix}${`${i}`.padStart(4, "0")}`);

test.for(SERVERS)(
  "step $step: private rooms push no public one off the list",
  async (each, context) => {
    const { url, service } = await each.serve(context);
    const ana = await peopleAt(url).enter("Ana");
    const open = numbered("zoo-", 101);
    for (const room of [...numbered("Private-", 250), ...open]) {
      await service.store.add({ room, user: "Ben", message: "Hi" });
    }
    await ana.post("create-room", { room });
    const socket = await ana.connect();
    await socket.call("join", { room });
    await socket.call("set-presence", { room, user: "Ana" });
    await socket.next("presence-patch");

    const listed = ["lobby", ...open.slice(0, 99)].map((name) => ({ name, people: 0 }));
    const asked = { privateRooms: [room] };
    expect((await peopleAt(url).guest.post("rooms", asked)).body).toEqual(listed);
    expect((await ana.post("rooms")).body).toEqual([...listed, { name: room, people: 1 }]);
  },
);

test("of more private rooms than are listed, one's own are never left out", async () => {
  const { accounts, enter } = await serveAccounts();
  const ana = await enter("Ana");
  for (const name of numbered("private-", 1001)) {
    await accounts.addPrivateRoom({ name, ownerId: name });
    await accounts.addMember(name, "ana");
  }
  await ana.post("create-room", { room });

  const { body } = await ana.post("rooms");
  expect([body.length, body.at(-1).name]).toEqual([1 + 1000, room]);
});
