// What can be seen of a socket chat that is half built.

import { pageThatSends } from "../../../../shared/checker/scenarios/chat/delivery.ts";
import {
  carries,
  framesTo,
  hasSocket,
  open,
  opensLine,
  startChat,
} from "../../../../shared/checker/scenarios/chat/people.ts";
import { inParts } from "../../../../shared/checker/scenarios/stories.ts";
import { carriesInEnvelopes, expectEnvelope, pageOpensOne } from "./sockets.ts";

export const opened = inParts(pageOpensOne);
export const pushed = inParts(carriesInEnvelopes);

export const sendsSomehow = pushed.asFarAs(async (check) => {
  const ana = await pageThatSends(check, "websocket");
  if (!ana?.sentOnPress().some(({ socket }) => socket)) return Boolean(ana);
  // A frame gets no reply. The server has read it if it has passed it on, or stored it.
  if (framesTo(ana).some(carries("Anyone"))) return true;
  return (await open(ana.app, "Ben", "polling")).comesToShow("Anyone here?");
});

export const reachesEverySocket = pushed.asFarAs(async (check) => {
  const app = await startChat(check);
  const pages = [await open(app, "Ana", "websocket"), await open(app, "Ben", "websocket")];
  await app.until(() => pages.every(hasSocket));
  await pages[0].send("Anyone here?");
  const frame = () => framesTo(pages[1]).find(carries("Anyone here?"));
  await app.until(() => Boolean(frame()));
  const sent = frame();
  if (sent) expectEnvelope(sent);
  return Boolean(sent);
});

export const servesSocketPage = opened.part(async (check) => {
  const app = await startChat(check);
  // What its socket leads to is for the later tasks.
  app.wire.hold(opensLine);
  await open(app, "Ana", "websocket");
});
