// Why a good message was not taken, or was taken twice.
import type { WireEvent } from "../../../wire/events.ts";
import { PARSER } from "../../server/handlers.ts";
import type { App, ChatPage, Finding } from "../kit.ts";

export const NEVER_SHOWS = "It never shows.";
/** Node's error for a second reply to one request. */
export const ANSWERED_TWICE = /headers after they are sent/;

/** What was seen, and the mistake that it shows, if it shows one. */
export type Cause = Pick<Finding, "mistake" | "got" | "diagram">;

export function crashMeans(message: string): string | undefined {
  return ANSWERED_TWICE.test(message) ? "answered-twice" : undefined;
}

/** The mistake behind a 5xx for a good request. */
export async function whyServerFailed(app: App): Promise<string> {
  const error = await app.server.lastError();
  return crashMeans(error?.text ?? "") ?? "valid-request-500";
}

/** True if the latest request's handler looked at `req.body`, and no parser had run. */
export async function lacksParser(app: App): Promise<boolean> {
  const { layers = [], added = {} } = (await app.server.observe()).traces.at(-1) ?? {};
  const { missedBody, body } = layers.at(-1) ?? {};
  const hasParser = "req.body" in added || layers.some(({ name }) => PARSER.test(name));
  return Boolean(missedBody) && body === "unread" && !hasParser;
}

export async function whyNotTaken(app: App, status: number): Promise<string> {
  if (status >= 400 && (await lacksParser(app))) return "body-not-read";
  if (status >= 500) return whyServerFailed(app);
  return status === 404 ? "route-missing" : "valid-request-refused";
}

export async function whyDoubled(page: ChatPage, text: string, suspect: string): Promise<Cause> {
  if ((await page.rows()).some((row) => row.user === text && row.text === text)) {
    return {
      mistake: "name-and-text-mixed",
      got: "The page shows the text as the message, and also as the name.",
    };
  }
  const got = `It shows ${await page.timesShown(text)} times.`;
  const isSending = ({ direction, body }: WireEvent): boolean =>
    direction === "to-server" && body.includes(text);
  const sentTwice = page.app.pages.some((each) => each.traffic().filter(isSending).length > 1);
  if (sentTwice) return { mistake: "sent-twice", got };
  const came = page.received().reduce((sum, { body }) => sum + body.split(text).length - 1, 0);
  const often = came === 1 ? "once" : `${came} times`;
  const asked = page.received().filter(({ socket, body }) => !socket && body.includes(text));
  const isStuck = asked.length > 2 && asked.every(({ url }) => url === asked[0].url);
  const same = isStuck
    ? ` Each time the page asked for ${asked[0].url}, so no cursor moves forward.`
    : "";
  return { mistake: suspect, got: `${got} The server sent it to this page ${often}.${same}` };
}
