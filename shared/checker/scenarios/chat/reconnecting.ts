// What a socket page and its server do when the line between them drops.
import type { WireEvent } from "../../../wire/events.ts";
import { blame, type ChatPage, type Check, expect, type Finding, fail } from "../kit.ts";
import { expectToOutliveRestart } from "./delivery.ts";
import { openCaughtUp, opensLine, post } from "./people.ts";
import { expectShown } from "./sending.ts";

interface Recovery {
  reconnects: boolean;
  framesToNobody: number;
  finding?: Finding;
}

async function recovery(check: Check): Promise<Recovery> {
  const seen: Recovery = { reconnects: false, framesToNobody: 0 };
  seen.finding = await check.findingFrom(() => dropLineTwice(check, seen));
  return seen;
}

async function dropLineTwice(check: Check, seen: Recovery): Promise<void> {
  const app = await check.start();
  const [ana] = await openCaughtUp(app, "websocket", "Ana");
  const sendsOnPress = (): number => ana.sentOnPress().filter(({ body }) => body).length;
  await ana.send("Hi all");
  const usualSends = sendsOnPress();
  await post(app, "Before the drop");
  const texts = ["Earlier on", "Before the drop"];
  const isHandshake = (event: WireEvent): boolean => event.lane === "Ana" && opensLine(event);
  const opened = (): WireEvent[] => ana.traffic().filter(({ status }) => status === 101);

  // The second time, the first try fails, as it does while a server is down.
  for (const turn of ["first", "second"]) {
    if (turn === "second") app.wire.fail(isHandshake, { once: true });
    let tries = turn === "second" ? -1 : 0;
    const again = app.wire.hold((event) => isHandshake(event) && ++tries > 0);
    app.wire.cut();
    const isBack = await app.until(() => again.caught.length > 0, 60_000);
    seen.reconnects ||= isBack;
    const [text, diagram] = [`During the ${turn} drop`, app.timeline.draw()];
    // The news that a page has left may go to that page too.
    const toNobody = async (): Promise<number> => (await app.server.observe()).repliesToNobody;
    const atLeaving = await toNobody();
    await post(app, text);
    seen.framesToNobody += (await toNobody()) - atLeaving;
    const got = `After the ${turn} drop, the page has no socket for a minute.`;
    if (!isBack)
      fail({ mistake: "no-reconnect", expected: "the page opens a new socket", got, diagram });

    // A chat that keeps no messages has been told so already.
    if (!app.subject.allowances?.includes("no-history")) texts.push(text);
    const before = opened().length;
    again.release();
    await app.settle();
    const doubled = opened().length > before + 1 ? "sockets-multiply" : "reconnect-duplicates";
    await expectShown(ana, texts, { undelivered: "reconnect-gap" }, { doubled });
  }

  app.timeline.startHere();
  app.tried = "Cut the connection twice. The page connected again each time.";
  await app.wait(10_000);
  const isOpen = ({ exchange }: WireEvent): boolean =>
    !ana.traffic().some((e) => e.kind === "close" && e.exchange === exchange);
  const amount = opened().slice(2).filter(isOpen).length;
  const one = blame("sockets-multiply", "one socket", `Ten seconds later, it has ${amount} open.`);
  expect(amount, one).toBeLessThan(2);

  if (app.subject.isOwnShape) {
    await post(app, "Can you hear me?");
    await expectShown(ana, "Can you hear me?", { undelivered: "deaf-after-reconnect" });
  }
  await ana.send("I am back");
  if (!(await app.until(() => ana.sentOnPress().length > 0))) {
    fail({
      mistake: "old-socket-used",
      expected: "the page sends the message",
      got: "It sent nothing.",
    });
  }
  if (usualSends > 0 && sendsOnPress() > usualSends) {
    const expected = "one press of Send sends no more than before the drops";
    fail({ mistake: "listener-added-again", expected, got: `It sends ${sendsOnPress()} times.` });
  }
  await expectShown(ana, "I am back");
  const hasHistory = !app.subject.allowances?.includes("no-history");
  if (hasHistory && ana.sentOnPress().some(({ socket }) => socket)) await dropAfterRefusal(ana);
}

/** A refusal is the one envelope that has no cursor to give. */
async function dropAfterRefusal(ana: ChatPage): Promise<void> {
  const { app } = ana;
  app.timeline.startHere();
  app.tried =
    "Sent a message with a blank name, which the server refused. Then cut the connection.";
  await ana.send("From nobody", " ");
  app.wire.cut();
  await post(app, "After the refusal");
  await app.until(() => ana.timesShown("After the refusal"), 60_000);
  await expectShown(
    ana,
    ["I am back", "After the refusal"],
    { undelivered: "reconnect-gap" },
    { doubled: "refusal-wipes-cursor" },
  );
}

export async function catchesUp(check: Check): Promise<void> {
  check.orElse("the page does not work again after it loses its connection");
  const { finding } = await check.once(recovery);
  if (finding) fail(finding);
}

export async function forgetsClosedSocket(check: Check): Promise<void> {
  check.orElse("the server still sends to a socket that has closed");
  const { framesToNobody } = await check.once(recovery);
  const expected = "nothing is sent to a page that has left";
  const got = "The next message was sent on its closed connection.";
  expect(framesToNobody, blame("socket-never-forgotten", expected, got)).toBe(0);
}

export async function outlivesRestart(check: Check): Promise<void> {
  check.orElse("the page goes wrong after the server restarts");
  const { reconnects } = await check.once(recovery);
  if (!reconnects) check.notApplicable("the page does not connect again");
  await expectToOutliveRestart(check, "websocket");
}
