import { once } from "node:events";
import http from "node:http";
import { json } from "node:stream/consumers";
import { expect, vi } from "vitest";
import { casesOfStep } from "../../../support/cases.ts";
import { fakeClock, postOf, solutionServer, until } from "../../../support/loopback.ts";

const { measure, run } = casesOfStep(2);

/** Ana polls short and Ben long. Gives, for each, the seconds at which a reply had news. */
async function pollSideBySide({ seconds, anaAsksEvery, isMessageAt }) {
  const { url } = await solutionServer("02-polling-chat");
  // Not `fetch`, whose own timers would be fake too.
  async function ask(path, { body, ...options } = {}) {
    const request = http.request(url + path, { ...options, agent: false }).end(body);
    return (await once(request, "response"))[0];
  }
  let second = 0;
  const [ana, ben] = [0, 25].map((wait) => ({ wait, cursor: "", newsAt: [], count: 0 }));
  async function poll(page) {
    const reply = await json(await ask(`/messages?since=${page.cursor}&wait=${page.wait}`));
    page.cursor = reply.cursor;
    page.count += reply.messages.length;
    if (reply.messages.length > 0) page.newsAt.push(second);
  }
  const benIsHeld = () => until(() => vi.getTimerCount() === 1);

  fakeClock("setTimeout", "clearTimeout");
  // It ends when the server does.
  (async () => {
    for (;;) await poll(ben);
  })().catch(() => {});
  await Promise.all([poll(ana), benIsHeld()]);
  while (second < seconds) {
    second += 1;
    vi.advanceTimersByTime(1000);
    await benIsHeld();
    if (isMessageAt(second)) await ask("/message", postOf({ user: "Cleo", message: "Hi" }));
    await benIsHeld();
    if (second % anaAsksEvery === 0) await poll(ana);
  }
  return [ana, ben];
}

measure(
  "quiet-chat",
  {
    "both-at-once": [[12], [12]],
    "ben-first": [[20], [12]],
    "full-hold": [[20], [25]],
    missed: [[], [12]],
  },
  async () => {
    const isMessageAt = (second) => second === 12;
    const pages = await pollSideBySide({ seconds: 30, anaAsksEvery: 10, isMessageAt });
    return pages.map(({ newsAt }) => newsAt);
  },
);

measure(
  "busy-chat",
  { "stays-open": [2, 1], "one-each": [10, 10], "ben-more": [2, 10] },
  async () => {
    const pages = await pollSideBySide({ seconds: 10, anaAsksEvery: 5, isMessageAt: () => true });
    expect(pages.map(({ count }) => count)).toEqual([10, 10]);
    return pages.map(({ newsAt }) => newsAt.length);
  },
);

measure(
  "same-millisecond",
  { "loses-b": ["A"], both: ["A", "B"], "repeats-a": ["A", "A", "B"] },
  async () => {
    fakeClock("Date");
    const server = await run("same-millisecond", { messages: [] }, "{ store, answerPoll }");
    server.store("A");
    const first = server.answerPoll(0);
    server.store("B");
    vi.advanceTimersByTime(1000);
    return [...first.news, ...server.answerPoll(first.cursor).news].map(({ text }) => text);
  },
);

measure("count-after-restart", { all: ["A", "B", "C"], "only-c": ["C"], none: [] }, async () => {
  const messages = ["A", "B"];
  const answerPoll = await run("count-after-restart", { messages }, "answerPoll");
  const first = answerPoll(5);
  messages.push("C");
  return [...first.news, ...answerPoll(first.cursor).news];
});
