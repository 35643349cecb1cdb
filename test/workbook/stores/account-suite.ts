import { expect, type TestContext, test, vi } from "vitest";
import type { Account, AccountStore } from "../../../shared/chat/service/account-store.ts";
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
    for (const name of AWKWARD)
      expect(await store.addPrivateRoom({ name, ownerId: "ana" })).toBe(true);
    const [name, other] = AWKWARD;
    expect(await store.addPrivateRoom({ name, ownerId: "ben" })).toBe(false);
    expect(await store.findPrivateRoom(name)).toStrictEqual({ name, ownerId: "ana" });
    expect(await store.findPrivateRoom("a")).toBeUndefined();
    expect((await store.roomsOf("ana")).sort()).toEqual(AWKWARD.toSorted());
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
