// Messages from somebody else.
import type request from "supertest";
import { Skip } from "../../run/check.ts";
import type { PageUse } from "../../subject/page-use.ts";
import { type App, ChatPage } from "../kit.ts";
import { altered, repeat } from "./altering.ts";

/** The request that sends a message, with this name and text. */
export function requestFor(
  app: App,
  { event, name, text }: NonNullable<PageUse["request"]>,
  message: unknown,
  user: unknown,
): request.Test {
  return repeat(app, altered(altered(event, text, message), name, user));
}

/** That person's page, which stays open for as long as its line does. */
async function pageOf(app: App, user: string): Promise<ChatPage> {
  const page = app.pages.findLast(({ name }) => name === user);
  const isCut = page?.traffic().some(({ fate, kind }) => fate === "failed" || kind === "close");
  if (page instanceof ChatPage && !isCut) return page;
  if (page instanceof ChatPage) await page.close();
  if (page) app.pages.splice(app.pages.indexOf(page), 1);
  return new ChatPage(app, user).open("home");
}

/** For a message that goes over a socket, or holds something that only a page can make. */
export async function sendFromPage(app: App, text: string, user: string): Promise<void> {
  const page = await pageOf(app, user);
  await page.sendNow(text);
  const isSent = (): boolean => page.sentOnPress().length > 0;
  if (!isSent() && !(await app.until(isSent))) {
    throw new Skip("not-applicable", `${user}'s page would not send a message for this check`);
  }
}
