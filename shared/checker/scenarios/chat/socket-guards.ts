// What a socket's server must survive and refuse, and what its page must wait for.
import { blame, type Check, expect } from "../kit.ts";
import { altered, socketLike, valuesIn } from "./altering.ts";
import { slipIn } from "./message-causes.ts";
import { carries, open, openCaughtUp, opensLine, post, postMessage } from "./people.ts";
import { TOO_LONG } from "./refusing.ts";
import { expectShown } from "./sending.ts";

function parsed(frame: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(frame));
  } catch {
    return {};
  }
}

export async function surviveAnyFrame(check: Check): Promise<void> {
  const app = await check.start();
  const [ana] = await openCaughtUp(app, "websocket", "Ana");
  const moment = ana.sent().length;
  await ana.send("My own");
  // The page's own commands, with everything else left out or set to null.
  const own = ana
    .sent()
    .filter(({ frameType }) => frameType === "text")
    .flatMap(({ body }) => {
      const { command, ...rest } = parsed(body);
      return [
        { command },
        { command, ...Object.fromEntries(Object.keys(rest).map((key) => [key, null])) },
      ];
    });
  const commands = [{ command: "constructor" }, { command: "send-message" }, { command: "react" }];
  const objects = [null, 5, [], {}, ...commands, ...own].map((value) => JSON.stringify(value));

  let socket = await socketLike(ana, "stranger", moment);
  app.crashMeans = () => "bad-frame-crash";
  for (const frame of ["not json", "", Buffer.from([1, 2, 3]), ...objects]) {
    // A server may answer a bad frame by closing the socket.
    if (socket.closed()) socket = await socketLike(ana, "stranger", moment);
    app.timeline.startHere();
    app.tried = typeof frame === "string" ? `Sent the frame: ${frame}` : "Sent a binary frame.";
    await socket.send(frame);
  }
  app.tried = "Sent frames that make no sense on another socket.";
  await post(app, "Still working");
  await expectShown(ana, "Still working");

  app.crashMeans = undefined;
  app.tried = "Opened another socket, and closed it.";
  await socket.close();
  await post(app, "Still here");
  await expectShown(ana, "Still here", { undelivered: "leaver-breaks-others" });
}

export async function refuseBadMessages(check: Check): Promise<void> {
  const app = await check.start();
  const [ana, ben] = await openCaughtUp(app, "websocket", "Ana", "Ben");
  await ana.send("A good one");
  await ben.comesToShow("A good one");

  // The page's own frame is altered on its way. Where the page sends by POST, the lesson's is tried.
  let send = async (user: unknown, message: unknown): Promise<void> => {
    const change = (body: string): string => {
      const frame = { ...ana.sent()[0], socket: true, body };
      const placesOf = (text: string): string[] =>
        [...valuesIn(frame)].filter(([, value]) => value === text).map(([place]) => place);
      return altered(altered(frame, placesOf("Placeholder"), message), placesOf("Ana"), user).body;
    };
    const rule = app.wire.rewrite(
      (event) => event.lane === "Ana" && event.direction === "to-server",
      change,
    );
    await ana.send("Placeholder");
    rule.release();
  };
  const own = ana.sent().findLast(carries("A good one"));
  if (!own?.socket) {
    const socket = await socketLike(ana, "stranger");
    send = (user, message) =>
      socket.send(JSON.stringify({ command: "send-message", message: { user, message } }));
    await send("Ana", "Over the socket");
    if ((await ben.timesShown("Over the socket")) === 0)
      check.notApplicable("messages are sent by POST alone");
  }

  const bad: [user: unknown, message: unknown][] = ["   ", "", 5, undefined, {}].map((text) => [
    "Ana",
    text,
  ]);
  // A name that travels some other way cannot be altered here.
  if (!own?.socket || [...valuesIn(own).values()].includes("Ana")) {
    bad.push([" ", "Refused"], [5, "Refused"], [undefined, "Refused"]);
  }
  const long = await postMessage(app, { user: "Cleo", message: TOO_LONG });
  if (long.status >= 400) bad.push(["Ana", TOO_LONG]);

  app.crashMeans = () => "bad-frame-crash";
  for (const [user, message] of bad) {
    const before = await ben.conversation();
    const [field, value] = user === "Ana" ? ["text", message] : ["name", user];
    const words = value === TOO_LONG ? "too long" : (JSON.stringify(value) ?? "missing");
    app.timeline.startHere();
    app.tried = `Sent a message whose ${field} is ${words}.`;
    const named = await ben.timesShown("Ana");
    await send(user, message);
    // The server may know the name already, and ignore the one in the frame.
    if (field === "name" && (await ben.timesShown("Ana")) > named) continue;
    const refused = blame("socket-skips-validation", "nobody else sees it", "Ben's page shows it.");
    expect(await ben.conversation(), refused).toBe(before);
  }
}

export async function waitUntilOpen(check: Check): Promise<void> {
  const app = await check.start();
  const slow = app.wire.hold(opensLine);
  const ana = await open(app, "Ana", "websocket");
  await ana.send("Too soon");
  slow.release();

  const got = "The page called send on a socket that was still connecting.";
  const waits = blame("send-before-open", "the page waits, or keeps the text", got);
  expect(await slipIn(ana), waits).not.toBe("send-before-open");
}
