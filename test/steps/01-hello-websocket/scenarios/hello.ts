// The first socket: a server that greets it, and a page that shows the greeting.

import {
  expectDeployed,
  expectOwnPort,
  expectProtocolAgreed,
  socketWhenDeployed,
  startForHandshake,
  whereItTried,
} from "../../../../shared/checker/scenarios/chat/handshake.ts";
import {
  crashMeans,
  whyNoSocket,
} from "../../../../shared/checker/scenarios/chat/handshake-causes.ts";
import {
  type App,
  blame,
  type Check,
  expect,
  type Finding,
  fail,
  openSocket,
  Page,
  type RawSocket,
} from "../../../../shared/checker/scenarios/kit.ts";
import type { WireEvent } from "../../../../shared/wire/events.ts";
import { whyNoHello, whyNotShown } from "./causes.ts";

const isText = (event: WireEvent): boolean =>
  event.frameType === "text" && event.direction === "to-page";

/** Gives a way to ask for a socket as the learner's page would, with its subprotocol if it names one. */
async function connector(app: App): Promise<(lane: string) => Promise<RawSocket>> {
  const held = app.wire.hold(
    ({ lane, socket, kind }) => lane === "page" && socket && kind === "request",
  );
  await new Page(app, "page").open("home");
  await app.until(() => held.caught.length > 0, 5000);
  app.timeline.startHere();
  return (lane) => openSocket(app, lane, { headers: held.caught[0]?.headers ?? [], url: "/" });
}

export async function acceptsSocket(check: Check): Promise<void> {
  const app = await startForHandshake(check);
  const connect = await connector(app);
  const socket = await connect("browser");

  const mistake = await whyNoSocket(app);
  const got = socket.status ? `status ${socket.status}` : "no answer to the handshake";
  expect(socket.status, blame(mistake, "status 101, which opens the socket", got)).toBe(101);
}

export async function isAttached(check: Check): Promise<void> {
  const app = await startForHandshake(check);
  const { socketServers } = await app.server.observe();
  // A server may also answer handshakes in a way of its own.
  if (!socketServers.some(({ port }) => port === app.server.port)) await acceptsSocket(check);
}

export async function greetsEverySocket(check: Check): Promise<void> {
  const app = await startForHandshake(check);
  const connect = await connector(app);
  const socket = await connect("browser");
  await app.until(() => socket.received().length > 0);

  if (!socket.received().includes("Hello"))
    fail({ ...(await whyNoHello(app, socket.received())), expected: 'the text "Hello"' });

  // One more comes while the first is open, and one after it has left.
  for (const lane of ["second", "third"]) {
    const later = await connect(lane);
    await app.until(() => later.received().includes("Hello"));
    const seen =
      later.status === 101 ? "The socket opens, and gets no Hello." : "The socket is not accepted.";
    const greeted = blame("first-socket-only", `"Hello" on the ${lane} socket too`, seen);
    expect(later.received(), greeted).toContain("Hello");
    await socket.close();
  }
}

/** Opens the page, and changes the server's "Hello" to `text` on its way there. */
async function pageThatHears(check: Check, text: string): Promise<Page> {
  const app = await check.start({ crashMeans });
  app.wire.rewrite(isText, (sent) => sent.replace("Hello", text));
  const page = await new Page(app, "page").open("home");
  await app.until(async () => (await page.text()).includes(text));
  return page;
}

interface Visit {
  connects: boolean;
  /** An error that the page ran into, although it may work. */
  error?: string;
  finding?: Finding;
}

async function visit(check: Check): Promise<Visit> {
  const seen: Visit = { connects: false };
  seen.finding = await check.findingFrom(async () => {
    const page = await pageThatHears(check, "Good morning");
    seen.connects = page.traffic().some(isText);
    expectProtocolAgreed(page);
    seen.error = await page.firstError();
    await expectGreeting(page, seen.connects);
    await expectOwnPort(page);
  });
  return seen;
}

/** The visit, for advice. A crash during it is for `showsWhatArrives` to report. */
function visitIfPossible(check: Check): Promise<Visit> {
  return check.once(visit).catch(() => ({ connects: false }));
}

async function expectGreeting(page: Page, connected: boolean): Promise<void> {
  const shown = await page.text();
  const mistake = await whyNotShown(page, connected);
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
}

export async function pageConnects(check: Check): Promise<void> {
  const { connects, finding } = await check.once(visit);
  if (connects || !finding) return;
  const isIdle = finding.mistake === "page-never-connects";
  fail(isIdle ? { ...finding, tried: undefined, expected: "the page opens a socket" } : finding);
}

export async function showsWhatArrives(check: Check): Promise<void> {
  const { finding } = await check.once(visit);
  if (finding) fail(finding);
}

export async function showsItAsText(check: Check): Promise<void> {
  check.orElse("the page turns what arrives into HTML");
  const page = await pageThatHears(check, "<blink>Hi</blink>");

  const got = "a <blink> element in the page";
  const asText = blame("html-injection", 'the text "<blink>Hi</blink>"', got);
  expect(await page.count("blink"), asText).toBe(0);
}

export async function findsItsServer(check: Check): Promise<void> {
  check.orElse("the page would not find its server at another address");
  const { connects } = await visitIfPossible(check);
  if (!connects) check.notRun("First the page must open a socket.");
  const page = new Page(await check.start(), "page");
  expectDeployed((await socketWhenDeployed(page)) ?? (await page.observe()).asked[0]);
}

export async function hasNoError(check: Check): Promise<void> {
  check.orElse("the page has an error");
  const { error } = await check.once(visit);
  expect(error, blame("error-in-console", "no error", error)).toBeUndefined();
}
