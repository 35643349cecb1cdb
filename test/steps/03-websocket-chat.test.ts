import { describe, expect, test } from "vitest";
import {
  blame,
  ChatPage,
  checkStep,
  hasNoTypeErrors,
  notApplicable,
  orElse,
  start,
  startsAndListens,
} from "../kit/index.ts";
import { crashMeans } from "./chat/handshake.ts";
import {
  adviseOnFaults,
  checkShowing,
  checkValidation,
  expectToOutliveRestart,
} from "./chat/message-checks.ts";
import { carries, expectOnce, open, openCaughtUp, post, WEBSOCKET } from "./chat/people.ts";
import {
  checkBridge,
  checkLoading,
  checkSocketBasics,
  checkSocketGuards,
} from "./chat/socket-checks.ts";

checkStep(import.meta.filename, { pages: true });

describe("basics", () => {
  test("starts and listens", () => startsAndListens({ crashMeans }));

  checkSocketBasics();
  checkBridge();

  test("shows the earlier messages on a page that opens", async () => {
    const app = await start();
    await post(app, "First of all", "Second of all");
    const ana = await open(app, "Ana", WEBSOCKET);
    await ana.comesToShow("First of all");

    const arrived = ana.received().find(carries("First of all"));
    const understood =
      arrived?.socket && !(await ana.firstError()) ? "command-mismatch" : "message-not-shown";
    await expectOnce(
      ana,
      ["First of all", "Second of all"],
      arrived ? understood : "history-missing",
    );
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

  await expectOnce(ben, "Ana has left", "leaver-breaks-others");
});

describe("advice", () => {
  let reconnects = false;

  test("connects again after the line drops, and catches up", async () => {
    orElse("the page does not recover after the line drops");
    const app = await start();
    const [ana] = await openCaughtUp(app, WEBSOCKET, "Ana");
    await post(app, "Before the drop");
    const again = app.wire.hold(
      ({ lane, socket, kind }) => lane === "Ana" && socket && kind === "request",
    );
    app.wire.cut();
    reconnects = await app.until(() => again.caught.length > 0, 60_000);
    const got = "It stays silent for a minute.";
    expect(reconnects, blame("no-reconnect", "the page opens a new socket", got)).toBe(true);

    await post(app, "While you were away");
    again.release();
    const texts = ["While you were away", "Before the drop", "Earlier on"];
    await expectOnce(ana, texts, "reconnect-gap", { doubled: "reconnect-duplicates" });
  });

  adviseOnFaults(WEBSOCKET);

  test("goes on after the server restarts", async (context) => {
    orElse("the page goes wrong after the server restarts");
    if (!reconnects) notApplicable(context, "the page does not connect again");
    await expectToOutliveRestart(WEBSOCKET);
  });

  test("leads from / to the socket page, which finds its server at any address", async () => {
    orElse("at another address, / does not lead to a socket page that works");
    const app = await start();
    const ana = await new ChatPage(app, "Ana").open("/", { origin: "https://chat.example" });
    const address = async () => (await ana.diary()).asked.find((each) => each.startsWith("ws"));
    await app.until(address, 5000);
    app.story.startHere();

    const got = "The page at / opens no socket.";
    expect(await address(), blame("root-not-newest", "/ leads to /websocket", got)).toBeDefined();
    app.tried = "Opened the page as if it were deployed at https://chat.example";
    const deployed = blame("insecure-ws-url", "a socket to wss://chat.example/", await address());
    expect(new URL(await address()).origin, deployed).toBe("wss://chat.example");
  });

  test("has no type errors", hasNoTypeErrors);
});
