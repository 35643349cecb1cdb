import { expect } from "vitest";
import type { WireEvent } from "../../../wire/events.ts";
import { type App, blame, type ChatPage, start } from "../kit.ts";
import { altered, sendAgain, socketLike, valuesIn } from "./altering.ts";
import { expectOnce, openCaughtUp, post } from "./people.ts";
import { expectCounts, FIRST, press, SECOND } from "./reaction-scene.ts";

/** Where a value stands in a request or frame, and the value. */
type Found = [place: string, value: unknown][];

interface Reacting {
  app: App;
  ana: ChatPage;
  ben: ChatPage;
  kind: Found;
  id: Found;
  /** Sends Ana's like again with other values. Gives the status, if it went over HTTP. */
  sendAltered(found: Found, value: unknown): Promise<number | undefined>;
}

/**
 * Learns the page's own protocol from three reactions: what changes with the button is the kind
 * of reaction, and what changes with the message is its id. Gives a way to send an altered like.
 */
export async function learnToReact(path: string): Promise<Reacting> {
  const app = await start();
  await post(app, SECOND);
  const [ana, ben] = await openCaughtUp(app, path, "Ana", "Ben");
  const moment = ana.sent().length;
  const presses = [
    await press(ana, FIRST, "like"),
    await press(ben, SECOND, "like"),
    await press(ana, SECOND, "dislike"),
  ];
  await expectCounts(ana, SECOND, [1, 1], () => null);
  await expectCounts(ben, SECOND, [1, 1], () => null);
  const like = presses[0]?.sent();
  const [liked, likedOther, dislikedOther] = presses.map((each) =>
    each?.sent() ? valuesIn(each.sent()) : new Map(),
  );
  const differ = (a: Map<string, unknown>, b: Map<string, unknown>, place: string): boolean =>
    a.has(place) && b.has(place) && a.get(place) !== b.get(place);
  const agree = (a: Map<string, unknown>, b: Map<string, unknown>, place: string): boolean =>
    a.get(place) === b.get(place);
  const socket = like?.socket && (await socketLike(ana, "stranger", moment));

  if (socket) app.crashMeans = () => "bad-frame-crash";

  async function sendAltered(found: Found, value: unknown): Promise<number | undefined> {
    const event = altered(
      like,
      found.map(([place]) => place),
      value,
    );
    app.timeline.startHere();
    app.tried = `Your page's own like, altered: ${socket ? "" : `${event.method} ${event.url} `}${event.body}`;
    if (!socket) return sendAgain(ana, event);
    await socket.send(event.body);
    return undefined;
  }
  const kind = [...liked].filter(
    ([at]) => agree(liked, likedOther, at) && differ(liked, dislikedOther, at),
  );
  const id = [...liked].filter(
    ([at]) => agree(likedOther, dislikedOther, at) && differ(liked, likedOther, at),
  );
  return { app, ana, ben, kind, id, sendAltered };
}

/** Ana's page has heard all news by the time that it shows a later message. */
async function catchUp({ app, ana }: Reacting, text: string): Promise<void> {
  await post(app, text);
  await expectOnce(ana, text, null);
}

export async function expectUnknownReactionRefused(reacting: Reacting): Promise<void> {
  const { ana, kind, sendAltered } = reacting;
  for (const word of ["love", "constructor"]) {
    const status = await sendAltered(kind, word);
    const mistake = status >= 500 ? "rejects-with-500" : "unknown-reaction-accepted";
    if (status) expect(`${status}`, blame(mistake, "status 400", `status ${status}`)).toMatch(/^4/);
    await catchUp(reacting, `After ${word}`);
    await expectCounts(ana, FIRST, [1, 0], () => (status ? "reply-without-stopping" : mistake));
  }
}

export async function expectUnknownIdIgnored(reacting: Reacting): Promise<void> {
  const { ana, id, sendAltered } = reacting;
  const unknown = Number.isNaN(Number(id[0][1])) ? "no-such-id" : id[0][1].constructor(987654);

  for (const [i, value] of [unknown, "__proto__"].entries()) {
    const heard = ana.received().length;
    const status = await sendAltered(id, value);
    if (status) {
      expect(status, blame("rejects-with-500", "status 404", `status ${status}`)).toBeLessThan(500);
    }
    const pushed = ana
      .received()
      .slice(heard)
      .find(({ socket }) => socket);
    // A page that asks at intervals hears of it only later.
    await catchUp(reacting, `Afterwards ${i + 1}`);
    const tells = ({ body }: WireEvent): boolean => body.includes(value);
    const news = pushed ?? ana.received().slice(heard).find(tells);
    const got = `Ana's page got: ${news?.body.slice(0, 300)}`;
    expect(news, blame("unknown-id-broadcast", "other pages hear nothing", got)).toBeUndefined();
  }
  const also = "It changed after a like of an id that no message has.";
  await expectCounts(ana, FIRST, [1, 0], () => ({ mistake: null, also }));
  await expectCounts(ana, SECOND, [1, 1], () => ({ mistake: null, also }));
}

/** A count that the server changed in silence shows with the next real like. */
export async function expectNothingCounted({ app, ana, ben }: Reacting): Promise<void> {
  app.tried = "Some reactions that must change nothing. Then a second real like.";
  await ben.react(FIRST, "like");
  await expectCounts(ana, FIRST, [2, 0], () => null);
}
