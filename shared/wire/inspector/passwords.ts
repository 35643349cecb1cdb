import type { WireEvent } from "../events.ts";

const BLANK = "••••";
const NAME = "[\\w-]{0,40}(?:password|passphrase|passwd|pwd)[\\w-]{0,40}|pass";
/** By their text, since a body may be cut short, or be broken JSON. */
const IN_JSON = new RegExp(`("(?:${NAME})"\\s*:\\s*)(?:"(?:[^"\\\\]|\\\\.)*"?|\\d+)`, "gi");
const IN_FORM = new RegExp(`((?:^|[?&])(?:${NAME})=)[^&]*`, "gi");
const IN_PART = new RegExp(`(; name="(?:${NAME})"\\r\\n\\r\\n).*`, "gi");

const blanked = (text: string): string =>
  text
    .replace(IN_JSON, `$1"${BLANK}"`)
    .replace(IN_FORM, `$1${BLANK}`)
    .replace(IN_PART, `$1${BLANK}`);

/** An event as it may be shown. The traffic stays on the screen long after a sign-out. */
export function withoutPasswords(event: WireEvent): WireEvent {
  const headers = event.headers.map((text) =>
    blanked(text).replace(/^Basic .*/i, `Basic ${BLANK}`),
  );
  return { ...event, headers, url: blanked(event.url), body: blanked(event.body) };
}
