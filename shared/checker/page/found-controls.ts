// Works a page of an app's own shape, by what a review has found out about it.
import type { RowAddress } from "../browser/eyes.ts";
import type { Pressed } from "../browser/hands.ts";
import type { Reaction } from "../browser/locating.ts";
import { CONTROL_MS } from "../limits.ts";
import type { Form, PageUse } from "../subject/page-use.ts";
import type { Page } from "./page.ts";

/** Fills in a form, and presses. Gives nothing if a person could not have. */
export async function submit(
  page: Page,
  { name, others, press }: Form,
  user: string,
  message?: [at: string, text: string],
): Promise<Pressed | undefined> {
  await page.call("chooseWhereBlank");
  if (name) await page.call("fill", name, user);
  for (const box of others) await page.call("fill", box);
  if (message && !(await page.call("fill", ...message))) return undefined;
  let pressed = await page.call("pressAt", press);
  if (pressed) return pressed;
  // A button may wake only when the page has drawn itself again.
  await page.app.until(async () => {
    pressed = await page.call("pressAt", press);
    return pressed;
  }, CONTROL_MS);
  return pressed;
}

/** Does all that comes before the chat. Gives the address that this leads to, if it is another. */
export async function arrive(
  page: Page,
  { choice, join }: Pick<PageUse, "choice" | "join">,
  user: string,
  beforeJoining?: () => void,
  /** The message box, for a person whom the page may let in without asking. */
  chat?: string,
): Promise<string | undefined> {
  const first = choice?.at ?? join?.name ?? join?.press.at;
  if (!first) return undefined;
  const isAsked = (): Promise<boolean> => page.call("isUsable", first);
  const isLetIn = async (): Promise<boolean> =>
    chat !== undefined && (Boolean((await page.observe()).wentTo) || page.call("isUsable", chat));
  if (!(await isAsked())) {
    await page.app.until(async () => (await isAsked()) || isLetIn(), CONTROL_MS);
  }
  beforeJoining?.();
  if (choice) await page.call("choose", choice.at, choice.index);
  const joins = join && !((await isLetIn()) && !(await isAsked()));
  if (joins) page.app.timeline.note("joins", page.name);
  const pressed = joins ? await submit(page, join, user) : undefined;
  await page.app.settle();
  return pressed?.leadsTo ?? (await page.observe()).wentTo;
}

export async function canSend(page: Page, { send }: PageUse): Promise<boolean> {
  const isReady = (): Promise<boolean> => page.call("isUsable", send.message);
  return (await isReady()) || page.app.until(isReady, CONTROL_MS);
}

const rowFor = ({ list, reactions }: PageUse, text: string): RowAddress => ({
  list,
  text,
  depth: reactions?.rowDepth ?? 0,
});

export async function pressReaction(
  page: Page,
  use: PageUse,
  text: string,
  reaction: Reaction,
): Promise<boolean> {
  const button = use.reactions?.[reaction]?.button;
  return button !== undefined && page.call("pressInRow", rowFor(use, text), button);
}

export async function countOf(
  page: Page,
  use: PageUse,
  text: string,
  reaction: Reaction,
): Promise<string> {
  const count = use.reactions?.[reaction]?.count;
  return count ? page.call("numberAt", rowFor(use, text), count) : "0";
}
