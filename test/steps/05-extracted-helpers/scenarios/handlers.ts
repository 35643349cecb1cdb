// The routes must still do their work, and do it with the helpers.
import { expectOnce, open, postBody } from "../../../../shared/checker/scenarios/chat/people.ts";
import {
  blame,
  type Check,
  describeCounts,
  expect,
} from "../../../../shared/checker/scenarios/kit.ts";
import { inParts } from "../../../../shared/checker/scenarios/stories.ts";
import { expectAccepted, expectStored, PARSER, startChat } from "./chat.ts";
import { STYLES } from "./styles.ts";

async function chatAndCount(check: Check): Promise<void> {
  const chat = await startChat(check);
  const { app } = chat;
  // The server has just taken this same body, so only something that it kept can make it refuse.
  await expectAccepted(chat, chat.message, { user: "Cleo", message: "Hello" }, "state-leak");
  await expectStored(chat, { user: "Ben", message: "Good morning" });
  const id = (await chat.stored()).at(-1)?.id;
  for (const reaction of ["like", "dislike", "like"]) {
    await expectAccepted(chat, chat.react, { id, reaction });
  }

  const messages = await chat.stored();
  const liked = messages.find((message) => message.id === id);
  const counts = describeCounts(`${liked?.likes}`, `${liked?.dislikes}`);
  const nothingCounted = messages.every(({ likes, dislikes }) => likes === 0 && dislikes === 0);
  const mistake = nothingCounted ? "work-lost" : null;
  app.tried = `POST ${chat.react.path} three times for one message: a like, a dislike and a like.`;
  expect(counts, blame(mistake, describeCounts(2, 1), counts)).toBe(describeCounts(2, 1));

  app.tried = `Opened the ready-made page at ${check.subject.pages.websocket.path}, after those requests.`;
  await expectOnce(await open(app, "Ana", "websocket"), "Good morning", null);
}

export const chatting = inParts(chatAndCount);

export const useTheParser = (check: Check): Promise<void> => expectToCall(check, [PARSER]);
export const useAStyle = (check: Check): Promise<void> => expectToCall(check, STYLES);

async function expectToCall(check: Check, names: string[]): Promise<void> {
  const { app, message, react } = await startChat(check);
  for (const { path, good } of [message, react]) {
    const before = (await app.server.observe()).calls.length;
    await postBody(app, path, JSON.stringify(good));
    const calls = (await app.server.observe()).calls.slice(before);
    const expected = `the handler of POST ${path} calls ${names.join(" or ")}`;
    const uses = calls.some((name) => names.includes(name));
    expect(uses, blame("helpers-not-used", expected, "The handler makes no such call.")).toBe(true);
  }
}
