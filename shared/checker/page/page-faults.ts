// Faults that keep a person from sending in a real browser, and whose cause the page itself shows.
import type { Blame } from "../finding.ts";
import { CONTROL_MS } from "../limits.ts";
import { innermost } from "../subject/places.ts";
import type { Page } from "./page.ts";

const RESERVED = /Identifier '(top|location|window|document)' has already been declared/;

async function faultNow(page: Page): Promise<Blame | undefined> {
  const { isBlocked, clashes = [], errors } = await page.observe();
  if (isBlocked) {
    const got =
      "A dialog that showModal() opened is still open, so nothing behind it can be pressed.";
    return { mistake: "dialog-left-open", got, at: undefined };
  }
  const reserved = errors.map(({ message }) => RESERVED.exec(message)?.[1]).find(Boolean);
  if (reserved) {
    const got = `A plain script declares "${reserved}", which the browser already has, so none of that script runs.`;
    return { mistake: "browser-name-reused", got, at: undefined };
  }
  for (const { variable, typed, stack } of clashes) {
    const word = /\w+/.exec(typed ?? "")?.[0];
    const isLost = word && !page.traffic().some(({ url, body }) => `${url} ${body}`.includes(word));
    if (isLost || errors.some(({ message }) => message.startsWith(`TypeError: ${variable}.`))) {
      const effect = isLost ? "What is typed in that box is never sent." : "Using it throws.";
      const got = `Here "${variable}" is the browser's own window.${variable}, which cannot hold an element or any other object. ${effect}`;
      return { mistake: "browser-name-reused", got, at: innermost(page.places, stack) };
    }
  }
  return undefined;
}

/** To be asked after a press. A dialog may close, and a box be read, a moment later. */
export async function faultOf(page: Page): Promise<Blame | undefined> {
  if (!(await faultNow(page))) return undefined;
  await page.app.until(async () => !(await faultNow(page)), CONTROL_MS);
  return faultNow(page);
}
