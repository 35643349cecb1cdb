import { describe, expect, test } from "vitest";
import { crashMeans } from "../../shared/checker/scenarios/chat/handshake.ts";
import {
  checkShowing,
  expectToOutliveRestart,
} from "../../shared/checker/scenarios/chat/messages.ts";
import { adviseOnPage } from "../../shared/checker/scenarios/chat/page-advice.ts";
import {
  open,
  openCaughtUp,
  post,
  postNow,
  WEBSOCKET,
} from "../../shared/checker/scenarios/chat/people.ts";
import { expectShown } from "../../shared/checker/scenarios/chat/message-causes.ts";
import { checkValidation } from "../../shared/checker/scenarios/chat/refusing.ts";
import { expectSender } from "../../shared/checker/scenarios/chat/sending.ts";
import {
  checkBridge,
  checkLoading,
  checkSocketBasics,
  checkSocketGuards,
} from "../../shared/checker/scenarios/chat/sockets.ts";
import {
  blame,
  ChatPage,
  checkStep,
  fail,
  hasNoTypeErrors,
  notApplicable,
  orElse,
  start,
  startsAndListens,
} from "../../shared/checker/scenarios/kit.ts";

checkStep(import.meta.filename, { pages: true });

describe("basics", () => {
  test("starts and listens", () => startsAndListens({ crashMeans }));

  checkSocketBasics();
  checkBridge();

  test("shows the earlier messages on a page that opens", async () => {
    const app = await start();
    await postNow(app, "First of all", "Dev");
    await post(app, "Second of all");
    const ana = await open(app, "Ana", WEBSOCKET);

    await expectShown(ana, ["First of all", "Second of all"], { undelivered: "history-missing" });
    await expectSender(ana, "First of all", "Dev");
    await expectSender(ana, "Second of all", "Cleo");
  });
});

checkShowing(WEBSOCKET);
checkLoading();
checkSocketGuards();
checkValidation(WEBSOCKET);

test("keeps serving the others when a page leaves", async () => {
  const app = await start();
  const [ana, ben] = await openCaughtUp(app, WEBSOCKET, "Ana", "Ben");
  await ana.close();
  await post(app, "Ana has left");

  await expectShown(ben, "Ana has left", { undelivered: "leaver-breaks-others" });
});

describe("advice", () => {
  let reconnects = false;
  let framesToNobody = 0;

  test("connects again after the line drops, and catches up", async () => {
    orElse("the page does not recover after the line drops");
    const app = await start();
    const [ana] = await openCaughtUp(app, WEBSOCKET, "Ana");
    await post(app, "Before the drop");
    const texts = ["Earlier on", "Before the drop"];
    const isHandshake = ({ lane, socket, kind }) => lane === "Ana" && socket && kind === "request";

    // The second time, the first try fails, as it does while a server is down.
    for (const turn of ["first", "second"]) {
      if (turn === "second") app.wire.fail(isHandshake, { once: true });
      let tries = turn === "second" ? -1 : 0;
      const again = app.wire.hold((event) => isHandshake(event) && ++tries > 0);
      app.wire.cut();
      const isBack = await app.until(() => again.caught.length > 0, 60_000);
      reconnects ||= isBack;
      const got = `After the ${turn} drop, it has no socket for a minute.`;
      expect(isBack, blame("no-reconnect", "the page opens a new socket", got)).toBe(true);

      texts.push(`During the ${turn} drop`);
      await post(app, texts.at(-1));
      framesToNobody = (await app.server.observe()).repliesToNobody;
      again.release();
      await expectShown(
        ana,
        texts,
        { undelivered: "reconnect-gap" },
        { doubled: "reconnect-duplicates" },
      );
    }

    app.timeline.startHere();
    app.tried = "Cut the line twice. The page connected again each time.";
    await app.wait(10_000);
    const sockets = ana.traffic().filter(({ status }) => status === 101);
    const isOpen = ({ exchange }) =>
      !ana.traffic().some((e) => e.kind === "close" && e.exchange === exchange);
    const amount = sockets.slice(2).filter(isOpen).length;
    const one = blame(
      "sockets-multiply",
      "one socket",
      `Ten seconds later, it has ${amount} open.`,
    );
    expect(amount, one).toBeLessThan(2);

    await ana.send("I am back");
    if (!(await app.until(() => ana.sentOnPress().length > 0))) {
      fail({
        mistake: "old-socket-used",
        expected: "the page sends the message",
        got: "It sent nothing.",
      });
    }
    await expectShown(ana, "I am back");
  });

  test("forgets a socket that has closed", () => {
    orElse("the server goes on sending to a socket that has closed");
    const expected = "nothing is sent to a page that has left";
    const got = "The next message was sent on its closed connection.";
    expect(framesToNobody, blame("socket-never-forgotten", expected, got)).toBe(0);
  });

  adviseOnPage(WEBSOCKET);

  test("goes on after the server restarts", async (context) => {
    orElse("the page goes wrong after the server restarts");
    if (!reconnects) notApplicable(context, "the page does not connect again");
    await expectToOutliveRestart(WEBSOCKET);
  });

  test("leads from / to the socket page, which finds its server at any address", async () => {
    orElse("at another address, / does not lead to a socket page that works");
    const app = await start();
    const ana = await new ChatPage(app, "Ana").open("/", { origin: "https://chat.example" });
    const address = async () => (await ana.observe()).asked.find((each) => each.startsWith("ws"));
    await app.until(address, 5000);
    app.timeline.startHere();

    const got = "The page at / opens no socket.";
    expect(await address(), blame("root-not-newest", "/ leads to /websocket", got)).toBeDefined();
    app.tried = "Opened the page as if it were deployed at https://chat.example";
    const deployed = blame("insecure-ws-url", "a socket to wss://chat.example/", await address());
    expect(new URL(await address()).origin, deployed).toBe("wss://chat.example");
  });

  test("has no type errors", hasNoTypeErrors);
});
