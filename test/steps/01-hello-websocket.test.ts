import { describe, expect, test } from "vitest";
import {
  crashMeans,
  expectOwnPort,
  expectProtocolAgreed,
  startForHandshake,
  whereItTried,
  whyNoSocket,
} from "../../shared/checker/scenarios/chat/handshake.ts";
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
} from "../../shared/checker/scenarios/kit.ts";

checkStep(import.meta.filename, { pages: true });

const isHandshake = (event) => event.socket && event.kind === "request";
const isText = (event) => event.frameType === "text" && event.direction === "to-page";

/** Asks for a socket as the learner's page would, with its subprotocol if it names one. */
async function connect() {
  const app = await startForHandshake();
  const held = app.wire.hold((event) => isHandshake(event) && event.lane === "page");
  await new Page(app, "page").open("/");
  await app.until(() => held.caught.length > 0, 5000);
  app.timeline.startHere();
  const another = (lane: string) =>
    openSocket(app, lane, { headers: [], ...held.caught[0], url: "/" });
  return { app, socket: await another("browser"), another };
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
    const { app, socket, another } = await connect();
    await app.until(() => socket.received().length > 0);

    const got =
      socket
        .received()
        .map((text) => JSON.stringify(text))
        .join(", ") || "no text";
    const [{ listensFor = [] } = {}] = (await app.server.observe()).socketServers;
    const mistake = listensFor.includes("connection") ? "other-library-api" : "hello-not-sent";
    expect(socket.received(), blame(mistake, 'the text "Hello"', got)).toContain("Hello");

    // One more comes while the first is open, and one after it has left.
    for (const lane of ["second", "third"]) {
      const later = await another(lane);
      await app.until(() => later.received().includes("Hello"));
      const seen = later.status === 101 ? "It opens, and gets no Hello." : "It is not accepted.";
      const greeted = blame("first-socket-only", `"Hello" on the ${lane} socket too`, seen);
      expect(later.received(), greeted).toContain("Hello");
      await socket.close();
    }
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
/** An error that the page ran into, although it works. */
let pageError: string | undefined;

test("the page shows whatever arrives", async () => {
  const page = await pageThatHears("Good morning");
  const shown = await page.text();

  const connected = page.traffic().some(isText);
  connects = connected;
  expectProtocolAgreed(page);
  pageError = await page.firstError();
  let mistake = connected ? "message-not-shown" : "page-never-connects";
  if (/\bHello\b(?! ?WebSocket)/.test(shown)) mistake = "hello-hard-coded";
  if (pageError?.includes("InvalidStateError")) mistake = "send-before-open";
  page.app.tried = 'Changed "Hello" to "Good morning" on its way to the page.';
  const inOutput = await page.textOf("#received");
  const seen = inOutput === "" ? "Nothing in `output`." : (inOutput ?? shown);
  const got = connected ? seen : await whereItTried(page);
  expect(shown, blame(mistake, 'the page shows "Good morning"', got)).toContain("Good morning");

  // A program with markup of its own has no `output`.
  if (page.app.wire.events.some(({ body }) => body.includes('<output id="received">'))) {
    const elsewhere = blame(null, '"Good morning" in `output`', "It shows in another place.");
    expect(inOutput ?? "", elsewhere).toContain("Good morning");
  }
  await expectOwnPort(page);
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
    await app.until(async () => (await page.observe()).asked.length > 0, 5000);
    const { asked } = await page.observe();
    if (!connects) notRun(context, "First the page must open a socket.");

    app.tried = "Opened the page as if it were deployed at https://chat.example";
    app.timeline.startHere();
    const address = asked.find((each) => each.startsWith("ws")) ?? asked[0];
    const deployed = blame("insecure-ws-url", "a socket to wss://chat.example/", address);
    expect(new URL(address).origin, deployed).toBe("wss://chat.example");
  });

  test("the page has no error in its console", (context) => {
    orElse("the page runs into an error");
    if (!connects) notRun(context, "First the page must open a socket.");
    expect(pageError, blame("error-in-console", "no error", pageError)).toBeUndefined();
  });

  test("has no type errors", hasNoTypeErrors);
});
