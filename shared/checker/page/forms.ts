// Filling in a page's forms: the one that sends, and whatever comes before the chat.
import type { Pressed } from "../browser/hands.ts";
import { CONTROL_MS } from "../limits.ts";
import type { Form, PageUse } from "../subject/page-use.ts";
import type { Page } from "./page.ts";

/** Fills in a form, and presses. Gives nothing if a person could not have. */
export async function submit(
  page: Page,
  { name, others, press, required }: Form,
  user: string,
  message?: [at: string, text: string],
): Promise<Pressed | undefined> {
  await page.call("chooseWhereBlank");
  if (name && !(await page.call("fill", name, user)) && required) return undefined;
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
): Promise<Pressed> {
  const first = choice?.at ?? join?.name ?? join?.press.at;
  if (!first) return {};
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
  const creates = page.app.hasRoom ? undefined : join?.creates;
  page.app.hasRoom = true;
  const pressed = joins
    ? await submit(page, { ...join, press: creates ?? join.press }, user)
    : undefined;
  await page.app.settle();
  return pressed?.leadsTo ? pressed : { leadsTo: (await page.observe()).wentTo };
}
