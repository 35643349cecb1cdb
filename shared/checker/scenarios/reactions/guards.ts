// What the server must do with a reaction that no page of its own would send.
import { altered, sendAgain, socketLike, valuesIn } from "../chat/altering.ts";
import { carries, expectOnce, openCaughtUp, post } from "../chat/people.ts";
import { type App, blame, type ChatPage, type Check, expect, type PageKind } from "../kit.ts";
import { expectCounts, FIRST, lacksDislike, pastPause, press, SECOND } from "./scene.ts";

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

export async function refuseUnknownReaction(check: Check): Promise<void> {
  const reacting = await learnToReact(check, "home");
  // A server may well take any value for a number or a flag.
  const kind = reacting.kind.filter(([, value]) => typeof value === "string");
  if (kind.length === 0) check.notApplicable("the page sends no kind of reaction");
  await expectUnknownReactionRefused({ ...reacting, kind });
}

export async function ignoreUnknownId(check: Check): Promise<void> {
  const reacting = await learnToReact(check, "home");
  if (reacting.id.length === 0) check.notApplicable("the page sends no id that can be altered");
  await expectUnknownIdIgnored(reacting);
}

/** What the second message shows once `learnToReact` is over. */
const ofSecond = (page: ChatPage): number[] => (lacksDislike(page) ? [2, 0] : [1, 1]);

/**
 * Learns the page's own protocol from three reactions: what changes with the button is the kind
 * of reaction, and what changes with the message is its id. Gives a way to send an altered like.
 */
export async function learnToReact(check: Check, page: PageKind): Promise<Reacting> {
  const app = await check.start();
  await post(app, SECOND);
  const [ana, ben] = await openCaughtUp(app, page, "Ana", "Ben");
  if (ana.missed.length > 0) {
    await post(app, FIRST, SECOND);
    for (const each of [ana, ben]) await app.until(() => each.timesShown(SECOND));
  }
  const moment = ana.sent().length;
  const calmly: typeof press = (by, ...rest) => pastPause(by).then(() => press(by, ...rest));
  const presses = [
    await calmly(ana, FIRST, "like"),
    await calmly(ben, SECOND, "like"),
    await calmly(ana, SECOND, lacksDislike(ana) ? "like" : "dislike"),
  ];
  await expectCounts(ana, SECOND, ofSecond(ana));
  await expectCounts(ben, SECOND, ofSecond(ana));
  const sent = presses.map((each) => each?.sent());
  const [like] = sent;
  const [liked, likedOther, dislikedOther] = sent.map((event) =>
    event ? valuesIn(event) : new Map<string, unknown>(),
  );
  const differs = (other: Map<string, unknown>, at: string): boolean =>
    other.has(at) && other.get(at) !== liked.get(at);
  const kind = [...liked].filter(
    ([at, value]) => likedOther.get(at) === value && differs(dislikedOther, at),
  );
  const id = [...liked].filter(
    ([at]) => likedOther.get(at) === dislikedOther.get(at) && differs(likedOther, at),
  );
  if (!like || kind.length + id.length === 0) {
    check.notApplicable("the page sends no value that can be altered");
  }

  const socket = like.socket && (await socketLike(ana, "stranger", moment));
  if (socket) app.crashMeans = () => "bad-frame-crash";
  const sendAltered: Reacting["sendAltered"] = async (found, value) => {
    const places = found.map(([place]) => place);
    const event = altered(like, places, value);
    app.timeline.startHere();
    app.tried = `Your page's own like, altered: ${socket ? "" : `${event.method} ${event.url} `}${event.body}`;
    app.lastReaction = like;
    if (!socket) return sendAgain(ana, event);
    await socket.send(event.body);
    return undefined;
  };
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
    const mistake = status && status >= 500 ? "rejects-with-500" : "unknown-reaction-accepted";
    if (status) expect(`${status}`, blame(mistake, "a 4xx", `status ${status}`)).toMatch(/^4/);
    await catchUp(reacting, `After ${word}`);
    await expectCounts(ana, FIRST, [1, 0], () => (status ? "reply-without-stopping" : mistake));
  }
}

export async function expectUnknownIdIgnored(reacting: Reacting): Promise<void> {
  const { ana, id, sendAltered } = reacting;
  const [[, known]] = id;
  const unusedNumber = typeof known === "string" ? "987654" : 987654;
  const unknown = Number.isNaN(Number(known)) ? "no-such-id" : unusedNumber;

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
    const news =
      pushed ??
      ana
        .received()
        .slice(heard)
        .find(carries(`${value}`));
    const got = `Ana's page got: ${news?.body.slice(0, 300)}`;
    expect(
      news,
      blame("unknown-id-broadcast", "the server sends nothing about this like to other pages", got),
    ).toBeUndefined();
  }
  const also = "It changed after a like of an id that no message has.";
  await expectCounts(ana, FIRST, [1, 0], () => ({ mistake: null, also }));
  await expectCounts(ana, SECOND, ofSecond(ana), () => ({ mistake: null, also }));
}
