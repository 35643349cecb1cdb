// What the two routes must refuse.
import { MAX_MESSAGE_LENGTH, MAX_NAME_LENGTH } from "../../../../shared/chat/limits.ts";
import { WITH_WRONG_FIELDS } from "../../../../shared/checker/scenarios/chat/refusing.ts";
import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import { expectAccepted, expectRefused, expectStored, startChat } from "./chat.ts";

export async function brokenOrIncomplete(check: Check): Promise<void> {
  const chat = await startChat(check);
  const messages = ['{"user": ', "", { user: "Ana" }, { message: "Hi" }];
  await expectRefused(chat, chat.message, messages, { accepted: "no-validation" });
  const reactions = ['{"id": ', { id: chat.id }, { reaction: "like" }];
  await expectRefused(chat, chat.react, reactions, { accepted: "no-validation" });
  // A refusal must leave nothing behind that harms the next caller.
  await expectAccepted(chat, chat.message, { user: "Cleo", message: "Hello" }, "state-leak");
}

export async function tooLong(check: Check): Promise<void> {
  const chat = await startChat(check);
  const longest = { user: "n".repeat(MAX_NAME_LENGTH), message: "a".repeat(MAX_MESSAGE_LENGTH) };
  const longer = { user: "Ana", message: `${longest.message}a` };
  await expectRefused(chat, chat.message, [longer], { accepted: "length-limit-lost" });
  await expectStored(chat, longest);
}

export async function notAnObject(check: Check): Promise<void> {
  const chat = await startChat(check);
  for (const route of [chat.message, chat.react]) {
    await expectRefused(chat, route, ["null", "[]"], {
      accepted: "null-body-crash",
      crash: "null-body-crash",
    });
    await expectRefused(chat, route, ["5", '"Hi"'], { accepted: null });
  }
}

export async function wrongFields(check: Check): Promise<void> {
  const chat = await startChat(check);
  await expectRefused(chat, chat.message, WITH_WRONG_FIELDS, { accepted: "field-not-checked" });
  const reactions = [
    { id: [chat.id], reaction: "like" },
    { id: chat.id, reaction: ["like"] },
    { id: " ", reaction: "like" },
  ];
  await expectRefused(chat, chat.react, reactions, { accepted: "field-not-checked" });
}

export async function unknownReaction(check: Check): Promise<void> {
  const chat = await startChat(check);
  const words = ["love", "likes", "constructor", "toString", "__proto__"];
  const bodies = words.map((reaction) => ({ id: chat.id, reaction }));
  await expectRefused(chat, chat.react, bodies, { accepted: "unknown-reaction-accepted" });
}

export async function unknownId(check: Check): Promise<void> {
  const chat = await startChat(check);
  for (const id of ["nothing", "__proto__", "constructor", "toString"]) {
    const mistake = id === "nothing" ? "unknown-id-accepted" : "inherited-id";
    const suspects = { accepted: mistake, crash: mistake };
    await expectRefused(chat, chat.react, [{ id, reaction: "like" }], suspects, 404);
  }
}
