import { expect, type TestContext, test, vi } from "vitest";
import type { Account, AccountStore } from "../../../../shared/chat/service/account-store.ts";
import { AWKWARD } from "./message-suite.ts";

export const account = (id: string): Account => ({
  id,
  name: id.toUpperCase(),
  passwordHash: `hash of ${id}`,
  role: "member",
});

/** What every account store does. `open` gives an empty one that lasts for the test. */
export function accountSuite(open: (context: TestContext) => Promise<AccountStore>): void {
  async function withAnaAndBen(context: TestContext): Promise<AccountStore> {
    const store = await open(context);
    for (const id of ["ana", "ben"]) await store.addAccount(account(id));
    return store;
  }

  test("gives a name to one of two who ask at once, and keeps a role", async (context) => {
    const store = await open(context);
    const both = await Promise.all([1, 2].map(() => store.addAccount(account("ana"))));
    expect(both.sort()).toEqual([false, true]);
    expect(await store.findAccount("ana")).toStrictEqual(account("ana"));
    expect(await store.findAccount("ben")).toBeUndefined();

    expect(await store.setRole("ben", "moderator")).toBe(false);
    expect(await store.hasModerator()).toBe(false);
    expect(await store.setRole("ana", "moderator")).toBe(true);
    expect(await store.hasModerator()).toBe(true);
  });

  test("keeps a session until it is removed or has expired", async (context) => {
    const store = await withAnaAndBen(context);
    const now = 1_800_000_000_000;
    const sessions = [0, 1, 2].map((i) => ({
      tokenHash: `t${i}`,
      accountId: "ana",
      expiresAt: now + i,
    }));
    for (const session of sessions) await store.addSession(session);
    await store.removeExpiredSessions(now);
    await store.removeSession("t2");

    const found = await Promise.all(sessions.map(({ tokenHash }) => store.findSession(tokenHash)));
    expect(found).toStrictEqual([undefined, sessions[1], undefined]);
  });

  test("a private room has its owner and its members, whatever its name", async (context) => {
    const store = await withAnaAndBen(context);
    const names = AWKWARD.map((name, i) => `${name} ${i}`);
    for (const name of names)
      expect(await store.addPrivateRoom({ name, ownerId: "ana" })).toBe(true);
    const [name, other] = names;
    expect(await store.addPrivateRoom({ name, ownerId: "ben" })).toBe(false);
    expect(await store.findPrivateRoom(name)).toStrictEqual({ name, ownerId: "ana" });
    expect(await store.findPrivateRoom("a")).toBeUndefined();
    expect((await store.roomsOf("ana")).sort()).toEqual(names.toSorted());
    expect(await store.roomsOf("ben")).toEqual([]);

    await Promise.all([1, 2].map(() => store.addMember(name, "ben")));
    expect(await store.isMember(name, "ben")).toBe(true);
    expect(await store.isMember(other, "ben")).toBe(false);
    expect((await store.membersOf(name)).sort((a, b) => a.id.localeCompare(b.id))).toStrictEqual([
      { id: "ana", name: "ANA", owner: true },
      { id: "ben", name: "BEN", owner: false },
    ]);
    const removed = await Promise.all([1, 2].map(() => store.removeMember(name, "ben")));
    expect(removed.sort()).toEqual([false, true]);
    expect(await store.isMember(name, "ben")).toBe(false);
  });

  test("of look-alike rooms that are made at once, one is made", async (context) => {
    const store = await withAnaAndBen(context);
    const names = ["Private-X", "private-x ", "private-\u200bx", "ｐrivate-x", "private-x"];
    const make = (name: string, i: number) =>
      store.addPrivateRoom({ name, ownerId: i % 2 ? "ana" : "ben" });

    for (const round of "abcdefgh") {
      const made = await Promise.all(names.map((name, i) => make(round + name, i)));
      expect(made.filter(Boolean)).toHaveLength(1);
    }
    expect([...(await store.roomsOf("ana")), ...(await store.roomsOf("ben"))]).toHaveLength(8);
  });

  test("rooms that are made at once stop at the owner's limit", async (context) => {
    const store = await withAnaAndBen(context);
    await store.addPrivateRoom({ name: "a room of Ben's", ownerId: "ben" });
    await store.addMember("a room of Ben's", "ana");
    const make = (_, i: number) => store.addPrivateRoom({ name: `room ${i}`, ownerId: "ana" });

    const results = await Promise.allSettled(Array.from({ length: 110 }, make));
    const refusals = results.flatMap(({ reason }) => reason?.code ?? []);
    expect(refusals).toEqual(Array(10).fill("forbidden"));
    expect((await store.roomsOf("ana")).slice(100)).toEqual(["a room of Ben's"]);
  });

  test("says whose rights may have shrunk", async (context) => {
    const store = await withAnaAndBen(context);
    await store.addSession({ tokenHash: "t", accountId: "ana", expiresAt: 1 });
    await store.addPrivateRoom({ name: "den", ownerId: "ben" });
    const woken = [];
    store.listen((id) => id && woken.push(id));

    await store.removeSession("unknown");
    await store.removeMember("den", "ana");
    await store.removeSession("t");
    await store.removeMember("den", "ben");
    await store.setRole("ana", "member");
    await vi.waitFor(() => expect(woken).toEqual(["ana", "ben", "ana"]), 10_000);
  });
}
