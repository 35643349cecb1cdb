// What a message's row shows and does, on a page whose markup is not known.
import { isAction } from "../../../wire/events.ts";
import type { RowAddress } from "../../browser/eyes.ts";
import { MOST_PRESSES } from "../../limits.ts";
import { sendFromPage } from "../chat/others.ts";
import { excerpt, open, post, startChat, untilConnected } from "../chat/people.ts";
import { type ChatPage, type Check, fail } from "../kit.ts";
import { expectCounts } from "./scene.ts";

const A_TIME = /\d{1,2}:\d\d(:\d\d)?|\b1\d{12}\b/g;

/** Where the page shows these messages. Without a row for each, the check has nothing to say. */
async function rowsOf(check: Check, page: ChatPage, texts: string[]): Promise<RowAddress[]> {
  const { list } = page.use;
  const isShown = await page.comesToShow(texts);
  const depth = isShown ? await page.call("rowDepth", list, texts[0], texts[1]) : -1;
  if (depth < 0) check.notApplicable("the page shows no row for each of these messages");
  return texts.map((text) => ({ list, text, depth }));
}

async function openAlone(check: Check): Promise<ChatPage> {
  const ana = await open(await startChat(check), "Ana", "home");
  await untilConnected(ana);
  return ana;
}

export async function tellsPeopleApart(check: Check): Promise<void> {
  check.orElse("nobody can tell who wrote a message");
  if (check.subject.pages.home.use.hasNames) check.notApplicable("the page asks for a name");
  const ana = await openAlone(check);
  const { boxes, selects } = await ana.call("controls");
  if (boxes.length + selects.length > 1) check.notApplicable("the page may ask for a name");
  const texts = ["Apples for me", "Pears for me"];
  for (const [i, who] of ["Ben", "Cleo"].entries()) {
    await sendFromPage(ana.app, texts[i], who);
    await ana.app.wait(200);
  }
  const rest = async (row: RowAddress): Promise<string> =>
    (await ana.call("rowText", row)).replace(row.text, "").replace(A_TIME, "");
  const [bens, cleos] = await Promise.all((await rowsOf(check, ana, texts)).map(rest));
  if (bens !== cleos) return;
  const got = "On Ana's page, the same words are beside Ben's message and beside Cleo's.";
  fail({ mistake: "same-name", expected: "a name beside each message", got });
}

export async function keepsTimeWhenLiked(check: Check): Promise<void> {
  const ana = await openAlone(check);
  const [liked, other] = ["Like this one", "Not this one"];
  await post(ana.app, liked, other);
  const rows = await rowsOf(check, ana, [liked, other]);
  const timesOn = (page: ChatPage): Promise<string[]> =>
    Promise.all(
      rows.map(async (row) => `${(await page.call("rowText", row)).match(A_TIME) ?? ""}`),
    );
  const before = await timesOn(ana);
  if (!before[0]) check.notApplicable("the page shows no time beside a message");

  // A minute with no open page causes no traffic.
  const hasHistory = !check.subject.allowances?.includes("no-history");
  if (hasHistory) await ana.close();
  await ana.app.wait(61_000);
  const ben = hasHistory ? await open(ana.app, "Ben", "home") : ana;
  await ben.comesToShow(liked);
  await ben.react(liked, "like");
  await expectCounts(ben, liked, [1, 0]);
  const reader = hasHistory ? await open(ana.app, "Dee", "home") : ben;
  await reader.comesToShow([liked, other]);
  const after = await timesOn(reader);
  if (after[0] === before[0] || after[1] !== before[1]) return;
  fail({
    mistake: "like-moves-timestamp",
    tried: "Liked a message a minute after it was sent.",
    expected: `it still shows the time ${before[0]}`,
    got: `It shows ${after[0]}. The message that nobody liked has kept its time.`,
  });
}

/** Any button of a row must say which message it means, whatever it then does with it. */
export async function buttonsTellTwinsApart(check: Check): Promise<void> {
  const { reactions } = check.subject.pages.home.use;
  const counters = [reactions?.like.button, reactions?.dislike?.button];
  for (let turn = 0; turn < MOST_PRESSES; turn++) {
    // A press may delete, so each button gets a new chat. A person may delete only their own.
    const ana = await openAlone(check);
    const { app } = ana;
    const texts = ["On its own", "First twin", "Second twin"];
    await ana.send(texts[0]);
    await ana.send(texts[1]);
    await ana.sendNow(texts[2]);
    const rows = await rowsOf(check, ana, texts);
    const buttons = (await ana.call("buttonsIn", rows[1])).filter(
      ({ at }) => !counters.includes(at),
    );
    if (buttons.length === 0) check.notApplicable("a message has no other button");

    const { at, label } = buttons[turn];
    app.wire.hold(({ direction }) => direction === "to-page", { silent: true });
    const said: string[] = [];
    for (const row of rows) {
      const before = ana.sent().length;
      await ana.call("pressInRow", row, at);
      await app.settle();
      const sent = ana.sent().slice(before).find(isAction);
      said.push(sent ? `${sent.socket ? "" : `${sent.method} ${sent.url} `}${sent.body}` : "");
    }
    if (said[1] && said[1] === said[2] && said[0] && said[0] !== said[1]) {
      fail({
        mistake: "timestamp-as-id",
        tried: `Sent two messages in one millisecond, and pressed "${label}" on each.`,
        expected: "the page tells the server which of the two messages it means",
        got: `For both messages, it sends exactly the same thing:\n${excerpt(said[1])}`,
      });
    }
    if (turn === buttons.length - 1) return;
  }
}
