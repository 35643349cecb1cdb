// What must not kill a server. A crash ends a check by itself, with what was last tried.

import { POLL_PAUSE_MS } from "../../limits.ts";
import { blame, type ChatPage, type Check, expect, Page, type PageKind } from "../kit.ts";
import { packetsIn, repeat, type Sender, socketLike } from "./altering.ts";
import { doorOf, excerpt, open, startChat, untilConnected } from "./people.ts";
import { expectSent } from "./sending.ts";

async function afterSending(
  check: Check,
  kind: PageKind,
): Promise<{ ana: ChatPage; moment: number }> {
  const ana = await open(await startChat(check), "Ana", kind);
  await ana.canSend();
  await untilConnected(ana);
  const moment = ana.sent().length;
  await ana.send("My own");
  await ana.comesToShow("My own");
  return { ana, moment };
}

/** A frame with one part, or all but one part, left out or null. */
function damaged(frame: string): string[] {
  const [, prefix, json] = /^(\d*)([[{].*)$/s.exec(frame) ?? [];
  try {
    const whole = JSON.parse(json);
    const parts = Object.entries(whole);
    const variants = parts.flatMap(([key, value]) => [
      parts.filter(([other]) => other !== key),
      parts.map(([other, each]) => [other, other === key ? null : each]),
      [[key, value]],
      parts.map(([other, each]) => [other, other === key ? each : null]),
    ]);
    const rebuilt = (each: unknown[][]): unknown =>
      Array.isArray(whole) ? each.map(([, value]) => value) : Object.fromEntries(each);
    return variants.map((each) => prefix + JSON.stringify(rebuilt(each)));
  } catch {
    return [];
  }
}

/** The solutions have the last two commands, and every object has the first. */
const COMMANDS = ["constructor", "send-message", "react"].map((command) =>
  JSON.stringify({ command }),
);
const NONSENSE = ["not json", "", Buffer.from([1, 2, 3]), "null", "5", "[]", "{}", ...COMMANDS];

export async function anyFrame(
  check: Check,
  kind: PageKind = "home",
): Promise<{ ana: ChatPage; socket: Sender }> {
  const { ana, moment } = await afterSending(check, kind);
  const { app } = ana;
  if (!ana.sent().some((event) => doorOf(event) === "socket"))
    check.notApplicable("the page has no socket");
  const own = ana
    .sent()
    .filter(({ socket, url }) => socket || url.includes("EIO="))
    .flatMap(packetsIn)
    .flatMap(damaged);

  let socket = await socketLike(ana, "stranger", moment);
  app.crashMeans = () => "bad-frame-crash";
  for (const frame of new Set([...NONSENSE, ...own])) {
    if (socket.closed()) socket = await socketLike(ana, "stranger", moment);
    app.timeline.startHere();
    app.tried = typeof frame === "string" ? `Sent the frame: ${frame}` : "Sent a binary frame.";
    await socket.send(frame);
  }
  return { ana, socket };
}

/** A page may connect before its person has given a name. */
export async function visitorWhoLeaves(check: Check): Promise<void> {
  if (!check.subject.pages.home.use.join) check.notApplicable("the page has no first screen");
  const { app } = (await afterSending(check, "home")).ana;
  app.tried = "While Ana was chatting, Ben opened the page, and closed it without joining.";
  const ben = await new Page(app, "Ben").open("home");
  await app.wait(POLL_PAUSE_MS);
  await ben.close();
}

async function expectToBear(
  check: Check,
  crash: string | undefined,
  bodies: string[],
  mistake = "rejects-with-500",
) {
  const { ana } = await afterSending(check, "home");
  const { app } = ana;
  const model = await expectSent(ana, "My own");
  if (doorOf(model) === "socket") check.notApplicable("messages go by socket");
  app.crashMeans = () => crash;
  for (const body of bodies) {
    app.timeline.startHere();
    app.tried = `${model.method} ${model.url}, with the body ${excerpt(body.slice(0, 30))}`;
    if (!body) app.tried = `${model.method} ${model.url}, with no body`;
    if (body.length > 30) app.tried += `… of ${Math.round(body.length / 1000)} kB`;
    const { status } = await app.reply(
      repeat(app, { ...model, body, headers: body ? model.headers : [] }),
    );
    const refused = blame(mistake, "status 400", `status ${status}`);
    expect(status, { ...refused, diagram: "" }).toBeLessThan(500);
  }
}

export const oddBodies = (check: Check): Promise<void> =>
  expectToBear(check, undefined, ["{}", "[]", "not json"]);

/** Express 5 leaves `req.body` undefined where no parser has read it. */
export async function noBody(check: Check): Promise<void> {
  check.orElse("a request with no body makes the server fail");
  await expectToBear(check, undefined, [""], "body-undefined-500");
}

export const nullBody = (check: Check): Promise<void> =>
  expectToBear(check, "null-body-crash", ["null"]);

export const bigBody = (check: Check): Promise<void> =>
  expectToBear(check, "big-body-crash", [JSON.stringify({ padding: "x".repeat(200_000) })]);
