import { describe, expect, test } from "vitest";
import {
  blame,
  checkStep,
  hasNoTypeErrors,
  notRun,
  openSocket,
  orElse,
  Page,
  start,
  startsAndListens,
} from "../kit/index.ts";
import { crashMeans, whereItTried, whyNoSocket } from "./chat/handshake.ts";

checkStep(import.meta.filename, { pages: true });

const isHandshake = (event) => event.socket && event.kind === "request";
const isText = (event) => event.frameType === "text" && event.direction === "to-page";

/** Asks for a socket as the learner's page would, with its subprotocol if it names one. */
async function connect() {
  const app = await start({ crashMeans });
  const held = app.wire.hold((event) => isHandshake(event) && event.lane === "page");
  await new Page(app, "page").open("/");
  await app.until(() => held.caught.length > 0, 5000);
  app.story.startHere();
  const socket = await openSocket(app, "browser", { headers: [], ...held.caught[0], url: "/" });
  return { app, socket };
}

describe("basics", () => {
  test("starts and listens", () => startsAndListens({ crashMeans }));

  test("accepts a WebSocket at /", async () => {
    const { app, socket } = await connect();

    const mistake = await whyNoSocket(app);
    const got = socket.status ? `status ${socket.status}` : "no answer to the handshake";
    expect(socket.status, blame(mistake, "status 101, which opens the socket", got)).toBe(101);
  });

  test('sends "Hello" on the new socket', async () => {
    const { app, socket } = await connect();
    await app.until(() => socket.received().length > 0);

    const got =
      socket
        .received()
        .map((text) => JSON.stringify(text))
        .join(", ") || "no text";
    const [{ listensFor = [] } = {}] = (await app.server.observe()).socketServers;
    const mistake = listensFor.includes("connection") ? "other-library-api" : "hello-not-sent";
    expect(socket.received(), blame(mistake, 'the text "Hello"', got)).toContain("Hello");
  });
});

/** Opens the page, and changes the server's "Hello" to `text` on its way there. */
async function pageThatHears(text) {
  const app = await start({ crashMeans });
  app.wire.rewrite(isText, (sent) => sent.replace("Hello", text));
  const page = await new Page(app, "page").open("/");
  await app.until(async () => (await page.text()).includes(text));
  return page;
}

let connects = false;

test("the page shows whatever arrives", async () => {
  const page = await pageThatHears("Good morning");
  const shown = await page.text();

  const connected = page.traffic().some(isText);
  connects = connected;
  let mistake = connected ? "message-not-shown" : "page-never-connects";
  if (/\bHello\b(?! ?WebSocket)/.test(shown)) mistake = "hello-hard-coded";
  page.app.tried = 'Changed "Hello" to "Good morning" on its way to the page.';
  const got = connected ? shown : await whereItTried(page);
  expect(shown, blame(mistake, 'the page shows "Good morning"', got)).toContain("Good morning");
});

describe("advice", () => {
  test("the page shows what arrives as text, never as HTML", async () => {
    orElse("the page turns what arrives into HTML");
    const page = await pageThatHears("<blink>Hi</blink>");

    const got = "a <blink> element in the page";
    const asText = blame("html-injection", 'the text "<blink>Hi</blink>"', got);
    expect(await page.count("blink"), asText).toBe(0);
  });

  test("the page finds its server at any address", async (context) => {
    orElse("the page would not find its server at another address");
    const app = await start();
    const page = await new Page(app, "page").open("/", { origin: "https://chat.example" });
    await app.until(async () => (await page.diary()).asked.length > 0, 5000);
    const { asked } = await page.diary();
    if (!connects) notRun(context, "First the page must open a socket.");

    app.tried = "Opened the page as if it were deployed at https://chat.example";
    app.story.startHere();
    const address = asked.find((each) => each.startsWith("ws")) ?? asked[0];
    const deployed = blame("insecure-ws-url", "a socket to wss://chat.example/", address);
    expect(new URL(address).origin, deployed).toBe("wss://chat.example");
  });

  test("has no type errors", hasNoTypeErrors);
});
