// What a page sends when a person presses Send, and what it shows of a message.
import type { WireEvent } from "../../../wire/events.ts";
import { type ChatPage, fail } from "../kit.ts";
import { valuesIn } from "./altering.ts";
import { type Suspects, slipIn, whyIdle, whyMissing } from "./message-causes.ts";
import { carries, excerpt, expectOnce } from "./people.ts";
import { whyServerFailed } from "./posting-causes.ts";

/** What a box becomes in JSON, or in a text, when it is sent in place of its value. */
const AN_ELEMENT = /"(user|message|name|text)":\{\}|\[object HTML\w+\]/;

const show = ({ socket, method, url, body }: WireEvent): string =>
  `${socket ? "this frame" : `${method} ${url}`}:\n${excerpt(body) || "(no body)"}`;

/** The server's refusal of what the page sent when Send was last pressed, if it refused. */
export function refusalTo(page: ChatPage): WireEvent | undefined {
  const exchanges = page.sentOnPress().map(({ exchange }) => exchange);
  return page.received().find((e) => Number(e.status) >= 400 && exchanges.includes(e.exchange));
}

export async function expectAccepted(page: ChatPage): Promise<void> {
  const reply = refusalTo(page);
  if (!reply) return;
  const sent = page.sent().find(({ exchange }) => exchange === reply.exchange);
  const expected = `the server accepts what ${page.name}'s page sends`;
  const reason = reply.body.startsWith("<") ? "." : `: ${excerpt(reply.body)}`;
  const got = `The page sent ${show(sent ?? reply)}\nThe server answered ${reply.status}${reason}`;
  if (Number(reply.status) >= 500)
    fail({ mistake: await whyServerFailed(page.app), expected, got });
  fail({ mistake: (await slipIn(page)) ?? "own-request-refused", expected, got });
}

/** The page must have sent `text`, and the server must not have refused it. */
export async function expectSent(page: ChatPage, text: string): Promise<WireEvent> {
  // A form's encoding changes spaces and signs, and leaves the first word alone.
  const sending = (): WireEvent | undefined => page.sent().findLast(carries(text.split(" ")[0]));
  const { app } = page;
  await app.until(() => sending() || page.sentOnPress().some(({ body }) => AN_ELEMENT.test(body)));
  const [sent, other] = [sending(), page.sentOnPress().at(-1)];
  const expected = `${page.name}'s page sends "${text}" to the server`;
  const got = other ? `It sent ${show(sent ?? other)}` : "It sent nothing.";

  if (AN_ELEMENT.test((sent ?? other)?.body ?? ""))
    fail({ mistake: "element-sent", expected, got });
  if (!sent) {
    const slip = await slipIn(page);
    if (slip) fail({ mistake: slip, expected, got });
    const idle = other ? undefined : await whyIdle(page);
    fail({ mistake: "message-not-sent", expected, got, ...idle });
  }
  const values = [...valuesIn(sent)];
  if (values.some(([place, value]) => place.endsWith(".user") && value === text)) {
    fail({ mistake: "name-and-text-mixed", expected: `"user" is "${page.name}"`, got });
  }
  await expectAccepted(page);
  return sent;
}

/** The page must come to show each text once. If it does not, its run says why. */
export function expectShown(
  page: ChatPage,
  texts: string | string[],
  suspects: Suspects = {},
  options: Parameters<typeof expectOnce>[3] = {},
): Promise<void> {
  return expectOnce(page, texts, (text) => whyMissing(page, text, suspects), options);
}

/** The page shows `text`. It must show it as a message from `user`. */
export async function expectSender(page: ChatPage, text: string, user: string): Promise<void> {
  if (!page.use.hasNames) return;
  const row = (await page.rows()).find(({ whole }) => whole.includes(text));
  const expected = `${page.name}'s page shows "${text}" as a message from ${user}`;
  if (row?.user.includes(text) && row.text.includes(user)) {
    const got = `It shows "${text}" as the name, and "${user}" as the message.`;
    fail({ mistake: "name-and-text-mixed", expected, got });
  }
  if (row?.user === text && !row.text.includes(text)) {
    fail({ mistake: "name-and-text-mixed", expected, got: `It shows "${text}" as the name.` });
  }
  // A page may show names outside its rows, and there in capitals.
  const isAnywhere = async (): Promise<boolean> =>
    (await page.conversation()).toLowerCase().includes(user.toLowerCase());
  if (row?.user ? row.whole.includes(user) : await isAnywhere()) return;
  const seen = row?.user ? `The name beside it is "${row.user}".` : `It does not show "${user}".`;
  const arrived = page.received().findLast(carries(text));
  const came = arrived ? ` The message came in this:\n${excerpt(arrived.body, text)}` : "";
  fail({ mistake: "name-not-shown", expected, got: seen + came });
}
