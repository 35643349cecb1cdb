import { expect, test } from "vitest";
import { type App, blame, type ChatPage, fail, start } from "../kit.ts";
import { valuesIn } from "./altering.ts";
import {
  expectOwnPort,
  expectProtocolAgreed,
  startForHandshake,
  whereItTried,
  whyNoSocket,
} from "./handshake.ts";
import { atEveryPointOfLoading } from "./loading.ts";
import {
  type Cause,
  carries,
  excerpt,
  expectOnce,
  open,
  openCaughtUp,
  POLLING,
  post,
  WEBSOCKET,
} from "./people.ts";
import { expectShown, slipIn, startChat, whyIdle, whyMissing } from "./reasons.ts";
import { expectSender, expectSent } from "./sending.ts";

export { checkSocketGuards } from "./socket-guards.ts";

const framesTo = (page: ChatPage) =>
  page.received().filter(({ frameType }) => frameType === "text");

/** How far a message from `sender` got on its way to `reader`'s socket. */
async function whyNotPushed(sender: ChatPage, reader: ChatPage, text: string): Promise<Cause> {
  const { app } = sender;
  const seen = await whyMissing(reader, text);
  if (seen.mistake) return seen;
  const sent = sender.sent().findLast(carries(text));
  const other = app.pages.find((page) => framesTo(page).some(carries(text)));
  if (other) {
    const got = `The server sent it to ${other.name}'s socket, and not to ${reader.name}'s.`;
    const isEcho = other === sender && sent.socket;
    return { ...seen, mistake: isEcho ? "echo-not-broadcast" : "not-to-everyone", got };
  }
  const speaksJson = framesTo(reader).some(({ body }) => /^\s*[{[]/.test(body));
  if (!sent.socket)
    return { ...seen, mistake: speaksJson ? "transports-not-bridged" : "hello-only" };

  const traffic = sender.traffic();
  const answer = traffic.slice(traffic.indexOf(sent)).find((e) => framesTo(sender).includes(e));
  if (await (await open(app, "Dee", POLLING)).comesToShow(text)) {
    const got = "The server stored it, and sent it to no socket.";
    return { ...seen, mistake: speaksJson ? "not-pushed" : "hello-only", got };
  }
  const answered = answer ? `\nIt answered: ${excerpt(answer.body)}` : "";
  const got = `The server got this frame, and stored nothing:\n${excerpt(sent.body)}${answered}`;
  return { ...seen, mistake: "command-mismatch", got };
}

/** What `sender` types must come to both pages. */
async function expectPushed(sender: ChatPage, reader: ChatPage, text: string): Promise<void> {
  await sender.send(text);
  await expectSent(sender, text);
  for (const page of [reader, sender]) {
    await expectOnce(page, text, () => whyNotPushed(sender, page, text));
  }
  await expectSender(reader, text, sender.name);
}

export function checkSocketBasics(): void {
  test("opens a socket from the page at /websocket", async () => {
    const app = await startForHandshake();
    const ana = await open(app, "Ana", WEBSOCKET);
    const answer = () => ana.received().find(({ socket }) => socket);
    await app.until(answer);

    const slip = await slipIn(ana);
    if (slip)
      fail({
        mistake: slip,
        expected: "the socket opens, and carries JSON",
        got: "See the diagram and the error.",
      });
    const asked = ana.sent().some(({ socket }) => socket);
    const idle = !asked && (await whyIdle(ana));
    if (idle) fail({ ...idle, expected: "the page opens a socket" });
    const mistake = asked ? await whyNoSocket(app) : "page-never-connects";
    const silence = asked ? "no answer to the handshake" : await whereItTried(ana);
    const got = answer() ? `status ${answer().status}` : silence;
    expect(answer()?.status, blame(mistake, "status 101, which opens the socket", got)).toBe(101);
    expectProtocolAgreed(ana);
    await expectOwnPort(ana);
  });

  test("sends what one person writes to another's socket, in an envelope", async () => {
    const app = await start();
    await post(app, "Earlier on");
    const [ana, ben] = [await open(app, "Ana", WEBSOCKET), await open(app, "Ben", WEBSOCKET)];
    await app.until(() => [ana, ben].every((page) => page.received().some(({ socket }) => socket)));
    // What Ben's page was sent as it opened is not for Ana's.
    if ((await ana.timesShown("Earlier on")) > 1) await expectShown(ana, "Earlier on");
    app.timeline.startHere();
    await expectPushed(ana, ben, "Anyone here?");

    const frame = framesTo(ben).find(carries("Anyone here?"));
    const fetched = "Ben's page fetched it. No frame carried it.";
    expect(frame, blame("hello-only", "the message comes over the socket", fetched)).toBeDefined();
    const envelope = blame("no-envelope", 'a JSON object with a "command"', frame.body);
    expect(valuesIn(frame).get("json.command"), envelope).toBeTypeOf("string");
    await expectPushed(ben, ana, "Yes, me");
  });
}

export function checkBridge(): void {
  test("lets the polling page and the socket page see each other", async () => {
    const app = await startChat();
    const [ana] = await openCaughtUp(app, POLLING, "Ana");
    const ben = await open(app, "Ben", WEBSOCKET);
    await app.until(() => ben.received().some(({ socket }) => socket));
    await ana.send("From a poller");
    await expectSent(ana, "From a poller");
    await expectShown(ben, "From a poller", { undelivered: "transports-not-bridged" });
    await expectShown(ana, "From a poller");
    await expectSender(ben, "From a poller", "Ana");

    await ben.send("From a socket");
    await expectSent(ben, "From a socket");
    await expectOnce(ana, "From a socket", async (text) => {
      const seen = await whyMissing(ana, text);
      // Ana's poll has heard of her own message, so it is only this way in that it misses.
      const isUntold = ["poll-not-woken", "message-not-delivered"].includes(seen.mistake);
      const isApart = isUntold && (await ben.timesShown(text)) > 0;
      return isApart ? { ...seen, mistake: "transports-not-bridged" } : seen;
    });
    await expectSender(ana, "From a socket", "Ben");
  });
}

/** Something more to do and to look for at each point of loading. Opening pages is what takes time. */
type Alongside = (app: App) => Promise<
  | {
      meanwhile(turn: number): Promise<unknown>;
      check(page: ChatPage, turn: number): Promise<unknown>;
    }
  | undefined
>;

export function checkLoading(alongside?: Alongside): void {
  test("shows a message that is sent while a page is loading", async () => {
    const app = await start();
    await post(app, "Earlier on");
    const sent = ["Earlier on"];
    const more = await alongside?.(app);
    await atEveryPointOfLoading(
      app,
      WEBSOCKET,
      (page) => page.comesToShow("Earlier on"),
      async (turn) => {
        sent.push(`Hello ${turn + 1}?`);
        await post(app, sent.at(-1));
        await more?.meanwhile(turn);
      },
      async (page, turn) => {
        await expectShown(page, sent, { undelivered: "history-gap", arrived: "history-gap" });
        await more?.check(page, turn);
      },
    );
  });
}
