import { expect, type TestContext, test, vi } from "vitest";
import type { MessageStore } from "../../../../shared/chat/service/store.ts";

/** Texts that a database, a driver or a query is likely to get wrong. */
export const AWKWARD = [
  "a\0b",
  "a\0c",
  "a\ud800",
  "a\ufffd",
  "\uffff0000",
  "'; --$1",
  "007",
  "Zoë 👍",
];
const ALL = { after: 0, limit: 1000 };
const draft = (message: string, more = {}) => ({ room: "lobby", user: "Ana", message, ...more });

/** What every message store does. `open` gives an empty one that lasts for the test. */
export function messageSuite(open: (context: TestContext) => Promise<MessageStore>): void {
  test("gives back what it stored, with an author only if there is one", async (context) => {
    const store = await open(context);
    expect([await store.lastPosition(), store.id]).toEqual([0, expect.stringMatching(/^[\w-]+$/)]);
    const guest = await store.add(draft("one"));
    const member = await store.add(draft("two", { authorId: "ana" }));

    expect(guest).toStrictEqual({
      ...draft("one"),
      id: expect.any(String),
      position: expect.any(Number),
      likes: 0,
      dislikes: 0,
      sentAt: new Date(guest.sentAt).toISOString(),
    });
    expect(member.authorId).toBe("ana");
    expect(await store.find(guest.id)).toStrictEqual(guest);
    expect(await store.lastPosition()).toBe(member.position);
  });

  test("keeps any text as it is, and tells similar rooms and keys apart", async (context) => {
    const store = await open(context);
    for (const text of AWKWARD)
      await store.add({ room: text, user: text, message: text, key: text });

    for (const text of AWKWARD) {
      const found = await store.newest({ room: text, upTo: await store.lastPosition(), limit: 9 });
      expect(found).toMatchObject([{ room: text, user: text, message: text }]);
      expect(await store.find(text)).toBeUndefined();
    }
  });

  test("stores one message for one key, even at once or after a delete", async (context) => {
    const store = await open(context);
    const key = "k".repeat(5000);
    const sent = await Promise.all(["a", "b", "c"].map((text) => store.add(draft(text, { key }))));
    expect(sent).toEqual([sent[0], sent[0], sent[0]]);
    expect(await store.changes(ALL)).toHaveLength(1);

    await store.remove(sent[0].id);
    expect(await store.add(draft("d", { key }))).toMatchObject({ id: sent[0].id, deleted: true });
  });

  test("loses none of many writes at once, and lists them in order", async (context) => {
    const store = await open(context);
    const { id } = await store.add(draft("liked"));
    const writes = Array.from({ length: 10 }, (_, i) => [
      store.add(draft(`${i}`)),
      store.react(id, i < 7 ? "like" : "dislike"),
    ]);
    await Promise.all(writes.flat());

    const positions = (await store.changes(ALL)).map(({ position }) => position);
    expect(positions).toEqual([...new Set(positions)].sort((a, b) => a - b));
    expect(positions).toHaveLength(21);
    expect(await store.find(id)).toMatchObject({ likes: 7, dislikes: 3 });
  });

  test("a deleted message loses its text, and takes no more changes", async (context) => {
    const store = await open(context);
    const { id, position } = await store.add(draft("oops"));
    const gone = { id, position, message: "", deleted: true };
    expect(await store.remove(id)).toMatchObject(gone);

    for (const each of [id, "unknown"]) {
      expect(await store.find(each)).toBeUndefined();
      expect(await store.react(each, "like")).toBeUndefined();
      expect(await store.remove(each)).toBeUndefined();
    }
    expect(await store.changes(ALL)).toMatchObject([
      { kind: "added", message: gone },
      { kind: "deleted", message: gone },
    ]);
    expect(await store.lastPosition()).toBe((await store.changes(ALL))[1].position);
  });

  test("gives changes and the newest messages in pages, by room", async (context) => {
    const store = await open(context);
    const sent = [];
    for (let i = 0; i < 8; i++) sent.push(await store.add(draft(`${i}`, { room: `r${i % 2}` })));
    await store.remove(sent[4].id);
    const changes = async (query) => (await store.changes(query)).map((c) => c.message.message);
    const newest = async (query) => (await store.newest(query)).map((m) => m.message);

    expect(await changes({ after: sent[0].position, limit: 3 })).toEqual(["1", "2", "3"]);
    expect(await changes({ ...ALL, room: "r1", upTo: sent[5].position })).toEqual(["1", "3", "5"]);
    expect(await changes({ ...ALL, after: await store.lastPosition() })).toEqual([]);
    expect(await newest({ room: "r0", upTo: sent[7].position, limit: 2 })).toEqual(["2", "6"]);
    expect(await newest({ room: "r1", upTo: sent[3].position, limit: 9 })).toEqual(["1", "3"]);
    expect(await newest({ room: "none", upTo: sent[7].position, limit: 9 })).toEqual([]);
  });

  test("lists the rooms that still have a message", async (context) => {
    const store = await open(context);
    for (const room of ["b", "a", "b"]) await store.add(draft("hi", { room }));
    await store.remove((await store.add(draft("hi", { room: "c" }))).id);

    expect((await store.rooms(Number.MAX_SAFE_INTEGER)).sort()).toEqual(["a", "b"]);
    expect(await store.rooms(1)).toHaveLength(1);
  });

  test("wakes a listener when a change can be read, until it leaves", async (context) => {
    const store = await open(context);
    const reads = [];
    const leave = store.listen(() => reads.push(store.changes(ALL)));
    const { id } = await store.add(draft("one"));
    await vi.waitFor(async () => expect(await reads.at(-1)).toHaveLength(1), 10_000);
    await store.react(id, "like");
    await vi.waitFor(async () => expect(await reads.at(-1)).toHaveLength(2), 10_000);

    leave();
    const [before, other] = [reads.length, vi.fn()];
    store.listen(other);
    await store.remove(id);
    await vi.waitFor(() => expect(other).toHaveBeenCalled(), 10_000);
    expect(reads).toHaveLength(before);
  });
}
