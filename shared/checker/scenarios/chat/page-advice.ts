// What a reviewer would notice in a few minutes with a chat page, on a good line and on a bad one.
import type { App, ChatPage, Finding, PageKind } from "../kit.ts";
import { adviceFrom, type Remarks } from "./advice.ts";
import { isRequestFrom, openCaughtUp, post, startChat } from "./people.ts";
import { refusalTo } from "./sending.ts";

const NOT_CONNECTED = /^(Connecting|Offline)/;
const BAD_NEWS = /\bnot\b|n't|fail|error|wrong|must|again/i;

const advise = adviceFrom(async (check, remarks, kind: PageKind) => {
  const ana = await readsHistory(await startChat(check), kind, remarks);
  await sends(ana, remarks);
  await isRefused(ana, remarks);
  await losesTheLine(ana, remarks);
});

export const pausesBeforeRetry = advise("retry", "the page tries again with no pause");
export const emptiesBox = advise("box", "a message stays in its box after it is sent");
export const keepsTyped = advise("typed", "what was typed is lost when a send fails");
export const warnsTruly = advise(
  "warning",
  "the page does not show correctly whether a send failed",
);
export const showsTimes = advise("rows", "the page is wrong about when messages were sent");
export const showsStatus = advise(
  "status",
  "the page does not show correctly whether it is connected",
);
export const hasNoError = advise("console", "the page has an error");
export const logsFailedPoll = advise("log", "the page hides the error when a poll fails");

async function readsHistory(app: App, kind: PageKind, remarks: Remarks): Promise<ChatPage> {
  // The server's start, the message and the page's opening each get a time of their own.
  await app.wait(3000);
  const sentAt = app.now;
  await post(app, "Long before");
  await app.wait(3000);
  const [ana] = await openCaughtUp(app, kind, "Ana");

  const row = (await ana.rows()).find(({ text }) => text === "Long before");
  const isWrong = Math.abs(Date.parse(row?.sentAt ?? "") - sentAt) > 2000;
  if (row && (isWrong || !/\d|now|ago/i.test(row.whole))) {
    const expected = `the time when it was sent${isWrong ? `, ${new Date(sentAt).toISOString()}` : ""}`;
    const got = isWrong ? row.sentAt : `The row shows no time:\n${row.whole}`;
    await remarks.add("rows", { mistake: "time-not-shown", expected, got, diagram: "" });
  }
  return ana;
}

async function sends(ana: ChatPage, remarks: Remarks): Promise<void> {
  await ana.send("Lunch is at noon");
  if (!(await ana.comesToShow("Lunch is at noon"))) return;

  const shown = await ana.conversation();
  const texts = ["Long before", "Earlier on", "Lunch is at noon"];
  const order = texts.toSorted((a, b) => shown.indexOf(a) - shown.indexOf(b));
  if (texts.every((text) => shown.includes(text)) && order[1] !== texts[1]) {
    const expected = `${texts.join(", ")}, or the opposite order`;
    await remarks.add("rows", { mistake: "out-of-order", expected, got: order.join(", ") });
  }
  if (!(await ana.app.until(async () => (await ana.typed()) !== "Lunch is at noon", 2000))) {
    const got = 'It still holds "Lunch is at noon".';
    await remarks.add("box", { mistake: "box-not-emptied", expected: "an empty box", got });
  }
  await expectNoWarning(ana, remarks);
  const note = (): Promise<string> => ana.notice("drafts");
  if (ana.use.notices && (await ana.app.until(note, 2000))) {
    const got = `The message has arrived, and the page says: ${await note()}`;
    await remarks.add("warning", {
      mistake: "draft-not-finished",
      expected: "no note about the message after it has arrived",
      got,
    });
  }
  if (NOT_CONNECTED.test(await ana.notice("status"))) {
    const got = `Messages arrive, and the page says "${await ana.notice("status")}"`;
    await remarks.add("status", { mistake: "status-untrue", expected: "Connected", got });
  }
  if (await ana.ownError()) {
    const got = "The chat works, and the page's console shows an error.";
    await remarks.add("console", { mistake: "error-in-console", expected: "no error", got });
  }
}

async function expectNoWarning(ana: ChatPage, remarks: Remarks): Promise<void> {
  if (!BAD_NEWS.test(await ana.notice("warning"))) return;
  const got = `The message was sent, and the page says: ${await ana.notice("warning")}`;
  await remarks.add("warning", { mistake: "warning-untrue", expected: "no warning", got });
}

/** Sends `text`, and gives a function that tells whether the page has said anything since. */
async function sendAndListen(
  ana: ChatPage,
  text: string,
  user?: string,
): Promise<() => Promise<boolean>> {
  const said = async (): Promise<string> => `${await ana.text()} ${(await ana.observe()).alerts}`;
  const before = await said();
  await ana.send(text, user);
  return async () => (await ana.notice("warning")) !== "" || (await said()) !== before;
}

const SILENT = { mistake: "warning-untrue", expected: "the page says that it was not sent" };

async function lostText(ana: ChatPage, text: string): Promise<Finding> {
  const typed = await ana.typed();
  return {
    mistake: "failed-send-loses-text",
    expected: `the message box still holds "${text}"`,
    got: `It ${typed ? `holds "${typed}"` : "is empty"}, and the message was never stored.`,
  };
}

const keeps = async (ana: ChatPage, text: string): Promise<boolean> =>
  (await ana.typed())?.trim() === text || (await ana.text()).includes(text);

async function isRefused(ana: ChatPage, remarks: Remarks): Promise<void> {
  const hasReply = ana.sentOnPress().some(({ socket }) => !socket);
  if (!hasReply && !ana.use.notices) return;
  ana.app.timeline.startHere();
  const hasSpoken = await sendAndListen(ana, "From nobody", " ");
  // A frame has no reply, so its refusal shows only in that the message never comes back.
  const isLost = async (): Promise<boolean> =>
    ana.sentOnPress().length > 0 && !(await ana.comesToShow("From nobody", 2000));
  if (!(hasReply ? refusalTo(ana) : await isLost())) return;
  const tried = "Sent a message with a blank name, which the server refused.";
  if (hasReply && !(await keeps(ana, "From nobody"))) {
    await remarks.add("typed", { ...(await lostText(ana, "From nobody")), tried });
  }
  if (!(await hasSpoken()))
    await remarks.add("warning", { ...SILENT, tried, got: "It says nothing." });
  if (/undefined|\[object \w+\]/.test(await ana.notice("warning"))) {
    const expected = "a warning that a person can read";
    await remarks.add("warning", { ...SILENT, tried, expected, got: await ana.notice("warning") });
  }

  await ana.send("From me");
  if (await ana.comesToShow("From me")) await expectNoWarning(ana, remarks);
}

async function losesTheLine(ana: ChatPage, remarks: Remarks): Promise<void> {
  const { app } = ana;
  app.timeline.startHere();
  app.tried = "Made the server unreachable.";
  const logged = (await ana.observe()).errors.length;
  const down = app.wire.fail(isRequestFrom(ana));
  app.wire.cut();
  await app.until(() => down.caught.length > 0);
  await app.until(() => down.caught.length >= 15, 200);
  if (down.caught.length === 0) remarks.found.set("retry", "the page does not try again");
  if (down.caught.length >= 15) {
    const got = `Ana's page tried ${down.caught.length} times in a fifth of a second.`;
    await remarks.add("retry", { mistake: "hot-retry", expected: "a pause between tries", got });
  }
  if (
    ana.use.transport === "polling" &&
    down.caught.length > 0 &&
    (await ana.observe()).errors.length === logged
  ) {
    const got = "A poll failed, and the console shows no error.";
    await remarks.add("log", { mistake: "error-hidden", expected: "the error is logged", got });
  }
  if ((await ana.notice("status")) === "Connected") {
    const got = 'The page still says "Connected".';
    await remarks.add("status", { mistake: "status-untrue", expected: "Offline", got });
  }

  if (!(await ana.canSend())) return;
  const hasSpoken = await sendAndListen(ana, "A long story");
  const [isSilent, isInBox] = [!(await hasSpoken()), (await ana.typed()) === "A long story"];
  // A page that sends it later by itself has nothing to say.
  if (isSilent && isInBox && ana.sentOnPress().length > 0) {
    await remarks.add("warning", { ...SILENT, got: "It says nothing." });
  }
  const sent = ana.sent().length;
  down.release();
  if (!(await app.until(() => keeps(ana, "A long story")))) {
    await remarks.add("typed", await lostText(ana, "A long story"));
  }

  const isBack = await app.until(() => ana.sent().length > sent, 30_000);
  if (isBack && !(await app.until(async () => !NOT_CONNECTED.test(await ana.notice("status"))))) {
    const tried = "Made the server unreachable, and then reachable again.";
    const got = `Ten seconds after it reached the server, the page says "${await ana.notice("status")}"`;
    await remarks.add("status", { mistake: "status-untrue", tried, expected: "Connected", got });
  }
}
