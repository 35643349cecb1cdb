// Step 14's solution twice, on a real PostgreSQL. The seed fixes what is done, and in which order.
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { ownCluster } from "../../support/postgres.ts";
import { connectTo, runSolution, until } from "../../support/running-service.ts";
import { PASSWORD, peopleAt } from "../../support/signed-in.ts";
import { stallingRelay } from "../../support/stalling-relay.ts";

const NAMES = ["ben", "cleo", "dev"];
const ROOMS = ["private-a", "private-b"];
const SETTINGS = { PASSWORD_COST: "1", RATE_LIMIT: "0", SIGN_IN_ATTEMPTS: "0" };
const SEED = Number(process.env.SEED ?? 14);
const WEIGHTS = {
  join: 30,
  add: 16,
  remove: 12,
  signOut: 6,
  ask: 12,
  stall: 10,
  resume: 10,
  restartDatabase: 2,
  restartServer: 2,
};
const turn = fc.record({
  action: fc.constantFrom(...Object.entries(WEIGHTS).flatMap(([name, n]) => Array(n).fill(name))),
  name: fc.constantFrom(...NAMES),
  room: fc.constantFrom(...ROOMS),
  at: fc.constantFrom(0, 1),
});

test("nobody gets what was written after their right ended, and the others miss nothing", async (context) => {
  const cluster = await ownCluster(context);
  const relays = [await stallingRelay(cluster.url), await stallingRelay(cluster.url)];
  const start = (at: number) =>
    runSolution(findStep(14), { ...SETTINGS, DATABASE_URL: relays[at].url });
  const servers = await Promise.all([start(0), start(1)]);
  let running = true;
  context.onTestFinished(() => {
    running = false;
  });

  /** Calls a server that is not stalled, and again for as long as its database is away. */
  async function call(headers, method: string, params = {}, at = 0) {
    const { url } = servers[relays[at].isStalled() ? 1 - at : at];
    const post = () => peopleAt(url).person(headers).post(method, params);
    return await until(() => post().then((reply) => reply.status !== 503 && reply));
  }
  async function enter(name: string, method = "sign-in") {
    const { body } = await call({}, method, { name, password: PASSWORD });
    return { name, headers: { Authorization: `Bearer ${body.token}` }, endedAt: Infinity };
  }

  // Time is the count of messages, and a message's text is its number.
  let now = 0;
  const written = Object.fromEntries(ROOMS.map((room) => [room, [] as number[]]));
  /** When each former member was removed. One who is added again may read the whole room. */
  const removedAt = new Map<string, number>();
  const owner = await enter("ana", "register");
  const sessions = {};
  for (const name of NAMES) sessions[name] = await enter(name, "register");
  for (const room of ROOMS) {
    await call(owner.headers, "create-room", { room });
    for (const name of NAMES) await call(owner.headers, "add-member", { room, name });
  }
  const { cursor: beginning } = (await call({}, "history")).body;

  const leaks: string[] = [];
  function receive(session, room: string, frame): number[] {
    const messages = frame.messages ?? frame.result?.messages ?? [frame.message ?? []].flat();
    const numbers = messages.map(({ message }) => Number(message));
    const end = Math.min(session.endedAt, removedAt.get(`${session.name} ${room}`) ?? Infinity);
    for (const number of numbers.filter((each) => each > end)) {
      leaks.push(`${session.name} got ${number} in ${room}, with no right after ${end}`);
    }
    return numbers;
  }

  /** As a page does, it resumes from its cursor until it is refused. It changes server each time. */
  const pages = [];
  async function openPage(session, room: string, at: number): Promise<void> {
    const hasRight = !removedAt.has(`${session.name} ${room}`);
    const page = { session, room, hasRight, got: [], socket: undefined };
    pages.push(page);
    for (let cursor = beginning; running && session.endedAt === Infinity; at = 1 - at) {
      const address = `${servers[at].url}/?room=${room}&since=${cursor}`;
      const take = (frame): void => {
        const numbers = receive(session, room, frame);
        if (!frame.cursor) return;
        page.got.push(...numbers);
        cursor = frame.cursor;
      };
      page.socket = await connectTo(address, session.headers).catch(() => undefined);
      page.socket?.frames.forEach(take);
      page.socket?.connection.on("message", ({ utf8Data }) => take(JSON.parse(utf8Data)));
      await page.socket?.closed;
      await sleep(50);
    }
  }

  const asked: Promise<unknown>[] = [];
  let losses = 0;
  function endRight(matches: (page) => boolean): void {
    for (const page of pages.filter((each) => each.hasRight && matches(each))) {
      page.hasRight = false;
      losses++;
    }
  }
  const actions = {
    join: ({ name, room, at }) => void openPage(sessions[name], room, at),
    async add({ name, room, at }) {
      removedAt.delete(`${name} ${room}`);
      await call(owner.headers, "add-member", { room, name }, at);
    },
    async remove({ name, room, at }) {
      endRight((page) => page.session.name === name && page.room === room);
      await call(owner.headers, "remove-member", { room, name }, at);
      if (!removedAt.has(`${name} ${room}`)) removedAt.set(`${name} ${room}`, now);
    },
    async signOut({ name, at }) {
      endRight((page) => page.session === sessions[name]);
      await call(sessions[name].headers, "sign-out", {}, at);
      sessions[name].endedAt = now;
      sessions[name] = await enter(name);
    },
    // Nothing waits for these answers, so they race with the turns that follow.
    ask({ name, room, at }) {
      const session = sessions[name];
      const request = { jsonrpc: "2.0", id: 1, method: "history", params: { room } };
      pages
        .findLast((page) => page.session === session && page.room === room)
        ?.socket?.send(request);
      const reply = fetch(`${servers[at].url}/messages?room=${room}`, { headers: session.headers });
      const history = reply.then((each) => each.json()).catch(() => ({}));
      asked.push(history.then((frame) => receive(session, room, frame)));
    },
    stall({ at }) {
      relays[1 - at].resume();
      relays[at].stall();
    },
    resume: () => relays.forEach((relay) => void relay.resume()),
    restartDatabase: () => cluster.restart(),
    async restartServer({ at }) {
      servers[at].child.kill("SIGKILL");
      actions.resume();
      servers[at] = await start(at);
    },
  };

  const turns = fc.sample(turn, { seed: SEED, numRuns: 250, unbiased: true });
  for (const each of turns) {
    await actions[each.action](each);
    const draft = { room: each.room, user: "ana", message: `${++now}`, key: `${now}` };
    expect((await call(owner.headers, "send-message", draft, each.at)).status).toBe(200);
    written[each.room].push(now);
  }
  actions.resume();
  for (const name of NAMES) for (const room of ROOMS) actions.join({ name, room, at: 0 });
  await Promise.all(asked);

  const entitled = pages.filter(({ hasRight }) => hasRight);
  const isComplete = ({ got, room }) => got.length >= written[room].length;
  await until(() => leaks.length > 0 || entitled.every(isComplete)).catch(() => {});
  expect(leaks).toEqual([]);
  for (const { got, room } of entitled) expect(got).toEqual(written[room]);
  // The others have no gap, up to where they were stopped.
  for (const { got, room } of pages) expect(got).toEqual(written[room].slice(0, got.length));
  expect(new Set(turns.map(({ action }) => action))).toEqual(new Set(Object.keys(WEIGHTS)));
  expect(Math.min(losses, entitled.length)).toBeGreaterThan(3);
  console.log(`${pages.length} pages: ${losses} lost their right, and ${entitled.length} kept it`);
});
