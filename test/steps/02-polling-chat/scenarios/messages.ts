// What this lesson asks of messages, beyond what any chat must do.

import {
  carriesMessages,
  keepsAllAtOnce,
  showsHistory,
  type Turn,
} from "../../../../shared/checker/scenarios/chat/delivery.ts";
import {
  isPost,
  open,
  post,
  postMessage,
  postNow,
  startChat,
} from "../../../../shared/checker/scenarios/chat/people.ts";
import { expectSender, expectShown } from "../../../../shared/checker/scenarios/chat/sending.ts";
import {
  expectNoElement,
  MARKUP,
  MARKUP_NAME,
} from "../../../../shared/checker/scenarios/chat/text.ts";
import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { MESSAGE_PATH } from "../../../../shared/checker/subject/lesson-use.ts";
import { explainingDoubles } from "./cursor-causes.ts";

export async function takesMessage(check: Check): Promise<void> {
  await postNow(await startChat(check), "Hello");
}

export function showsEarlierMessages(check: Check): Promise<void> {
  return explainingDoubles(check, () => showsHistory(check, "polling"));
}

export async function showsHistoryAsText(check: Check): Promise<void> {
  const app = await startChat(check);
  // A server may refuse markup. Then `showsAsTyped` says so.
  await postMessage(app, { user: MARKUP_NAME, message: MARKUP });
  await post(app, "And that is all");
  const ana = await open(app, "Ana", "polling");
  await ana.comesToShow("And that is all");
  await expectNoElement(
    ana,
    `Stored the name ${MARKUP_NAME} and the message ${MARKUP}, and opened the page.`,
  );
}

async function expectPosted({ sender, reader, text, sent }: Turn): Promise<void> {
  const elsewhere = blame(
    null,
    `the page sends to POST ${MESSAGE_PATH}`,
    `${sent.method} ${sent.url}`,
  );
  expect(isPost(sender.app, sent), elsewhere).toBe(true);
  await expectSender(reader, text, sender.name);
}

export function carriesByPolling(check: Check): Promise<void> {
  return explainingDoubles(check, async () => {
    const [, ben] = await carriesMessages(check, "polling", expectPosted);
    await post(ben.app, "And me");
    await expectShown(ben, ["And me", "Yes, me", "Anyone here?", "Earlier on"]);
  });
}

export async function keepsTenAtOnce(check: Check): Promise<void> {
  const { ana, texts } = await keepsAllAtOnce(check, "polling", expectShown);

  // As text, a cursor of 10 comes before one of 9.
  ana.app.tried = "Ten messages at the same moment, then a new page, and then one more message.";
  await post(ana.app, "Number eleven");
  await expectShown(ana, ["Number eleven", ...texts]);
}
