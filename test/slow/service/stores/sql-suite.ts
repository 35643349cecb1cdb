import { describe, expect, type TestContext, test, vi } from "vitest";
import { sqlMentionStore } from "../../../../shared/chat/service/mention-store.ts";
import { sqlAccountStore } from "../../../../shared/chat/service/sql-account-store.ts";
import { sqlJobStore } from "../../../../shared/chat/service/sql-job-store.ts";
import { SqlMessageStore } from "../../../../shared/chat/service/sql-message-store.ts";
import type { Storage } from "../../../../shared/chat/service/storage.ts";
import { account, accountSuite } from "./account-suite.ts";
import { AWKWARD, messageSuite } from "./message-suite.ts";

const USUAL = { messages: (storage: Storage) => new SqlMessageStore(storage), jobs: sqlJobStore };
const HELLO = { room: "lobby", user: "Ana", message: "Hello" };

/**
 * Every store's tests, on one kind of database. `open` gives storage with step 13's tables, empty,
 * that lasts for the test. `make` is for a database that has its own way to make a store.
 */
export function sqlSuite(open: (context: TestContext) => Promise<Storage>, make = USUAL): void {
  async function messagesOn(storage: Storage) {
    const store = make.messages(storage);
    await store.open();
    return store;
  }
  const openJobs = async (context: TestContext) => make.jobs(await open(context));

  describe("messages", () => {
    messageSuite(async (context) => messagesOn(await open(context)));

    test("a second store on the database has the same id, messages and keys", async (context) => {
      const storage = await open(context);
      const first = await messagesOn(storage);
      const sent = await first.add({ ...HELLO, key: "k" });
      const second = await messagesOn(storage);

      expect([second.id, await second.add({ ...HELLO, key: "k" })]).toEqual([first.id, sent]);
    });

    test("a write that fails halfway is a clear error, and leaves nothing", async (context) => {
      const storage = await open(context);
      const store = await messagesOn(storage);
      const log = vi.spyOn(console, "error").mockImplementation(() => {});
      context.onTestFinished(() => log.mockRestore());
      const rename = (from, to) =>
        storage.write((sql) => sql.query(`ALTER TABLE ${from} RENAME TO ${to}`));

      await rename("changes", "away");
      await expect(store.add(HELLO)).rejects.toMatchObject({ code: "unavailable" });
      await rename("away", "changes");
      expect(log).toHaveBeenCalledWith(expect.stringContaining("changes"));
      const sent = await store.add(HELLO);
      expect(await store.newest({ room: "lobby", upTo: sent.position, limit: 9 })).toEqual([sent]);
    });
  });

  describe("accounts", () => accountSuite(async (context) => sqlAccountStore(await open(context))));

  describe("jobs", () => {
    test("each is claimed once, when due, and again when its lease is over", async (context) => {
      const jobs = await openJobs(context);
      const [woken, data] = [vi.fn(), { texts: AWKWARD, yes: true }];
      jobs.listen(woken);
      await jobs.add({ id: "late", kind: "k", data: undefined, runAt: 200 });
      await jobs.add({ id: "soon", kind: "k", data, runAt: 100 });
      await jobs.add({ id: "soon", kind: "again", data: null, runAt: 1 });
      await vi.waitFor(() => expect(woken).toHaveBeenCalled(), 10_000);
      expect([await jobs.nextDue(), await jobs.claim(99, 1000)]).toEqual([100, undefined]);

      const claims = await Promise.all([1, 2, 3].map(() => jobs.claim(100, 1000)));
      const soon = { id: "soon", kind: "k", data, attempts: 1, runAt: 1000, error: null };
      expect(claims.filter(Boolean)).toEqual([soon]);
      await jobs.finish(await jobs.claim(999, 2000));
      expect(await jobs.claim(999, 2000)).toBeUndefined();
      expect(await jobs.claim(1000, 2000)).toMatchObject({ id: "soon", attempts: 2 });
    });

    test("only the newest claim can settle a job, and a failed one is listed", async (context) => {
      const jobs = await openJobs(context);
      await jobs.add({ kind: "k", data: 1, runAt: 0 });
      const stale = await jobs.claim(0, 10);
      const newer = await jobs.claim(10, 20);
      await jobs.finish(stale);
      await jobs.retry(stale, 5, "stale");
      await jobs.giveUp(stale, "stale");
      expect(await jobs.nextDue()).toBe(20);

      await jobs.retry(newer, 14.5, "first");
      const last = await jobs.claim(15, 30);
      expect([last.error, await jobs.failed()]).toEqual(["first", []]);
      await jobs.giveUp(last, "second");
      await jobs.finish(last);
      expect(await jobs.failed()).toMatchObject([{ attempts: 3, error: "second" }]);
      expect([await jobs.nextDue(), await jobs.claim(99, 100)]).toEqual([undefined, undefined]);
    });

    test("a failed job is its owner's to dismiss, and its id can be used afresh", async (context) => {
      const jobs = await openJobs(context);
      const add = (data: string) =>
        jobs.add({ id: "a", kind: "k", data, runAt: 0, owner: { id: "ana", limit: 1 } });
      await add("first");
      await jobs.giveUp(await jobs.claim(0, 10), "no");
      await jobs.dismiss("ben", "a");
      expect(await jobs.failedFor("ben")).toEqual([]);
      expect(await jobs.failedFor("ana")).toMatchObject([{ data: "first", error: "no" }]);
      await jobs.dismiss("ana", "a");
      expect(await jobs.failedFor("ana")).toEqual([]);
      expect(await jobs.failed()).toMatchObject([{ data: null, error: "no" }]);

      await add("second");
      const fresh = { id: "a", kind: "k", data: "second", attempts: 0, runAt: 0, error: null };
      expect([await jobs.waitingFor("ana"), await jobs.failed()]).toEqual([[fresh], []]);
    });

    test("an owner has a limit, which a repeat does not count against", async (context) => {
      const jobs = await openJobs(context);
      const add = (id: string, runAt: number, owner = "ana") =>
        jobs.add({ id, kind: "k", data: null, runAt, owner: { id: owner, limit: 2 } });
      const added = [await add("a", 2), await add("b", 1), await add("c", 3), await add("a", 2)];

      expect([...added, await add("d", 1, "ben")]).toEqual([true, true, false, true, true]);
      expect((await jobs.waitingFor("ana")).map(({ id }) => id)).toEqual(["b", "a"]);
    });
  });

  describe("a hook before the commit", () => {
    async function hooked(context: TestContext) {
      const storage = await open(context);
      const [messages, jobs] = [await messagesOn(storage), make.jobs(storage)];
      const log = vi.spyOn(console, "error").mockImplementation(() => {});
      context.onTestFinished(() => log.mockRestore());
      const stored = async () =>
        (await storage.read("SELECT body FROM messages UNION ALL SELECT kind FROM jobs"))
          .map(({ body }) => body)
          .sort();
      return { storage, messages, jobs, stored, hooks: messages.beforeCommit.added };
    }

    test("reads and writes in the message's transaction, and once for a key", async (context) => {
      const { messages, jobs, stored, hooks } = await hooked(context);
      hooks.push(async ({ id }) => {
        await jobs.add({ kind: `job of ${(await messages.find(id)).message}`, data: id });
      });
      for (const _ of [1, 2]) await messages.add({ ...HELLO, key: "k" });

      expect(await stored()).toEqual(["Hello", "job of Hello"]);
    });

    test("takes all with it when a write fails, even one that it hides", async (context) => {
      const { storage, messages, jobs, stored, hooks } = await hooked(context);
      hooks.push(async () => {
        await jobs.add({ kind: "job", data: null });
        storage.write((sql) => sql.query("DELETE FROM nowhere")).catch(() => {});
      });

      await expect(messages.add(HELLO)).rejects.toMatchObject({ code: "unavailable" });
      expect(await stored()).toEqual([]);
    });

    test("shares nothing with another caller, or with what it leaves for later", async (context) => {
      const { messages, jobs, stored, hooks } = await hooked(context);
      let [entered, release] = [() => {}, () => {}];
      const other = new Promise<void>((resolve) => (entered = resolve)).then(() =>
        jobs.add({ kind: "other", data: null }),
      );
      let later: Promise<unknown>;
      hooks.push(async () => {
        entered();
        later = new Promise<void>((resolve) => (release = resolve)).then(() =>
          jobs.add({ kind: "later", data: null }),
        );
        await jobs.add({ kind: "own", data: null });
        throw new Error("The hook fails.");
      });

      await expect(messages.add(HELLO)).rejects.toMatchObject({ code: "unavailable" });
      release();
      await Promise.all([other, later]);
      expect(await stored()).toEqual(["later", "other"]);
    });
  });

  test("a mention shows once, and not if it is seen, deleted or out of reach", async (context) => {
    const storage = await open(context);
    const [accounts, mentions] = [sqlAccountStore(storage), sqlMentionStore(storage)];
    const messages = await messagesOn(storage);
    await accounts.addAccount(account("ben"));
    await accounts.addPrivateRoom({ name: "den", ownerId: "ben" });
    const sent = [];
    for (const room of ["stays", "seen", "deleted", "den"])
      sent.push(await messages.add({ ...HELLO, room }));
    const rooms = async () => (await mentions.unseen("ben")).map(({ room }) => room);
    for (const message of [...sent, ...sent]) await mentions.add("ben", message);
    expect(await rooms()).toEqual(["den", "deleted", "seen", "stays"]);

    await mentions.markSeen("ben", sent[1].id);
    await mentions.add("ben", sent[1]);
    await messages.remove(sent[2].id);
    await accounts.removeMember("den", "ben");
    expect(await rooms()).toEqual(["stays"]);
  });
}
