// What this lesson asks of the socket page, beyond what any chat must do.

import { valuesIn } from "../../../../shared/checker/scenarios/chat/altering.ts";
import { carriesMessages, type Turn } from "../../../../shared/checker/scenarios/chat/delivery.ts";
import {
  expectDeployed,
  expectOwnPort,
  expectProtocolAgreed,
  socketWhenDeployed,
  startForHandshake,
  whereItTried,
} from "../../../../shared/checker/scenarios/chat/handshake.ts";
import { whyNoSocket } from "../../../../shared/checker/scenarios/chat/handshake-causes.ts";
import { slipIn, whyIdle } from "../../../../shared/checker/scenarios/chat/message-causes.ts";
import { carries, framesTo, open } from "../../../../shared/checker/scenarios/chat/people.ts";
import { expectSender } from "../../../../shared/checker/scenarios/chat/sending.ts";
import {
  blame,
  ChatPage,
  type Check,
  expect,
  fail,
} from "../../../../shared/checker/scenarios/kit.ts";
import type { WireEvent } from "../../../../shared/wire/events.ts";

export async function pageOpensOne(check: Check): Promise<void> {
  const app = await startForHandshake(check);
  const ana = await open(app, "Ana", "websocket");
  const answer = (): WireEvent | undefined => ana.received().find(({ socket }) => socket);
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
  const got = answer() ? `status ${answer()?.status}` : silence;
  expect(answer()?.status, blame(mistake, "status 101, which opens the socket", got)).toBe(101);
  expectProtocolAgreed(ana);
  await expectOwnPort(ana);
}

async function expectInEnvelope({ sender, reader, text }: Turn): Promise<void> {
  await expectSender(reader, text, sender.name);
  const frame = framesTo(reader).find(carries(text));
  const fetched = `${reader.name}'s page fetched it. No frame carried it.`;
  if (!frame) fail(blame("hello-only", "the message comes over the socket", fetched));
  expectEnvelope(frame);
}

export function expectEnvelope(frame: WireEvent): void {
  const envelope = blame("no-envelope", 'a JSON object with a "command"', frame.body);
  expect(valuesIn(frame).get("json.command"), envelope).toBeTypeOf("string");
}

export async function carriesInEnvelopes(check: Check): Promise<void> {
  await carriesMessages(check, "websocket", expectInEnvelope);
}

export async function workAtAnyAddress(check: Check): Promise<void> {
  const { home, websocket } = check.subject.pages;
  check.orElse(`at another address, ${home.path} does not lead to a socket page that works`);
  const address = await socketWhenDeployed(new ChatPage(await check.start(), "Ana"));

  const got = `The page at ${home.path} opens no socket.`;
  expect(
    address,
    blame("root-not-newest", `${home.path} leads to ${websocket.path}`, got),
  ).toBeDefined();
  expectDeployed(address);
}
