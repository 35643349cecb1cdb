import { expect, test } from "vitest";
import { serveAccounts } from "./support/signed-in.ts";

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
