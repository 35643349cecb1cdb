// Why a polling page shows a message twice.
import request from "supertest";
import { whyUnfilled } from "../../../../shared/checker/scenarios/chat/handshake-causes.ts";
import { addressesOf } from "../../../../shared/checker/scenarios/chat/message-causes.ts";
import { ChatPage, type Check, fail } from "../../../../shared/checker/scenarios/kit.ts";

const CURSOR_NAMES = ["since", "after", "cursor", "from", "last", "lastId"];

/** What the server makes of a value that changes from one of the page's polls to the next. */
async function useOfCursor(check: Check, page: ChatPage): Promise<string> {
  const { app } = page;
  const polls = page.sent().filter(({ method, socket }) => method === "GET" && !socket);
  const [first, last] = [polls[0], polls.at(-1)].map((e) => new URL(e?.url ?? "/", app.url));
  const moved = [...last.searchParams].find(([key, now]) => first.searchParams.get(key) !== now);
  if (!moved) return "";
  const [name, value] = moved;
  if (/^(undefined|null|NaN|\[object .*)$/.test(value))
    return `\nThe page sends ${name}=${value}, which is not a cursor.`;
  const replyTo = async (query: Record<string, string>): Promise<string | undefined> => {
    let body: string | undefined;
    // A poll that is held for good gives no reply to compare.
    await check.findingFrom(async () => {
      body = (await app.reply(request(app.url).get(last.pathname).query(query))).text;
    });
    return body;
  };
  const bare = await replyTo({});
  if (!bare || (await replyTo({ [name]: value })) !== bare) return "";
  for (const other of CURSOR_NAMES) {
    if ((await replyTo({ [other]: value })) !== bare)
      return `\nThe page sends "${name}" in its address, and the server reads "${other}".`;
  }
  return `\nThe page sends ${name}=${value}, and gets the same reply as with no cursor.\nDid the server send that cursor, and does the route use it?`;
}

/** Runs `story`. If a page then shows a message twice, this adds what is wrong with its cursor. */
export async function explainingDoubles(
  check: Check,
  story: () => Promise<unknown>,
): Promise<void> {
  const finding = await check.findingFrom(story);
  if (!finding) return;
  const page = check.app?.pages.find((each) => each instanceof ChatPage);
  if (finding.mistake !== "duplicate-messages" || !page) fail(finding);
  const unfilled = whyUnfilled("asks for", addressesOf(page));
  if (unfilled) fail({ ...finding, ...unfilled, got: `It shows more than once. ${unfilled.got}` });
  fail({ ...finding, got: finding.got + (await useOfCursor(check, page)) });
}
