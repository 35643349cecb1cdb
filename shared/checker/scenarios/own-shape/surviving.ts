// What must not kill a server. A crash ends a check by itself, with what was last tried.
import { repeat, socketLike } from "../chat/altering.ts";
import { excerpt, open, startChat } from "../chat/people.ts";
import { expectSent } from "../chat/sending.ts";
import { blame, type ChatPage, type Check, expect } from "../kit.ts";

async function afterSending(check: Check): Promise<{ ana: ChatPage; moment: number }> {
  const ana = await open(await startChat(check), "Ana", "home");
  await ana.canSend();
  const moment = ana.sent().length;
  await ana.send("My own");
  await ana.comesToShow("My own");
  return { ana, moment };
}

/** A frame with one part left out, one part null, or all but one part left out. */
function damaged(frame: string): string[] {
  const [, prefix, json] = /^(\d*)([[{].*)$/s.exec(frame) ?? [];
  try {
    const whole = JSON.parse(json);
    const parts = Object.entries(whole);
    const variants = parts.flatMap(([key, value]) => [
      parts.filter(([other]) => other !== key),
      parts.map(([other, each]) => [other, other === key ? null : each]),
      [[key, value]],
    ]);
    const rebuilt = (each: unknown[][]): unknown =>
      Array.isArray(whole) ? each.map(([, value]) => value) : Object.fromEntries(each);
    return variants.map((each) => prefix + JSON.stringify(rebuilt(each)));
  } catch {
    return [];
  }
}

export async function anyFrame(check: Check): Promise<void> {
  const { ana, moment } = await afterSending(check);
  const { app } = ana;
  if (!ana.sent().some(({ socket }) => socket)) check.notApplicable("the page has no socket");
  const own = ana
    .sent()
    .filter(({ socket, url }) => socket || url.includes("EIO="))
    .flatMap(({ body }) => body.split("\x1e").flatMap(damaged));
  const frames = ["not json", "", Buffer.from([1, 2, 3]), "null", "5", "[]", "{}", ...new Set(own)];

  let socket = await socketLike(ana, "stranger", moment);
  app.crashMeans = () => "bad-frame-crash";
  for (const frame of frames) {
    if (socket.closed()) socket = await socketLike(ana, "stranger", moment);
    app.timeline.startHere();
    app.tried = typeof frame === "string" ? `Sent the frame: ${frame}` : "Sent a binary frame.";
    await socket.send(frame);
  }
}

async function expectToBear(check: Check, crash: string | undefined, bodies: string[]) {
  const { ana } = await afterSending(check);
  const { app } = ana;
  const model = await expectSent(ana, "My own");
  if (model.socket || model.url.includes("EIO=")) check.notApplicable("messages go by socket");
  app.crashMeans = () => crash;
  for (const body of bodies) {
    app.timeline.startHere();
    app.tried = `${model.method} ${model.url}, with the body ${excerpt(body.slice(0, 30))}`;
    if (body.length > 30) app.tried += `… of ${Math.round(body.length / 1000)} kB`;
    const { status } = await app.reply(repeat(app, { ...model, body }));
    const refused = blame("rejects-with-500", "status 400", `status ${status}`);
    expect(status, { ...refused, diagram: "" }).toBeLessThan(500);
  }
}

export const oddBodies = (check: Check): Promise<void> =>
  expectToBear(check, undefined, ["{}", "[]", "not json"]);

export const nullBody = (check: Check): Promise<void> =>
  expectToBear(check, "null-body-crash", ["null"]);

export const bigBody = (check: Check): Promise<void> =>
  expectToBear(check, "big-body-crash", [JSON.stringify({ padding: "x".repeat(200_000) })]);
