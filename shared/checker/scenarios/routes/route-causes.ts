// Which mistake an error or a wrong status shows, in a route or in a helper on its own.
import type { App, MistakeId } from "../kit.ts";

/** The ids for letting a bad body through, and for a crash before any refusal. */
export interface Suspects {
  accepted: MistakeId;
  crash?: string;
}

/** What an error means, whether it ends the server or becomes a 500. */
export function meaningOf(message = ""): string | undefined {
  if (message.includes("was given res, and then a list")) return "res-before-fields";
  if (message.includes("ReferenceError")) return "helper-out-of-scope";
  if (message.includes("after they are sent")) return "reply-without-stopping";
  return message.includes("is not written yet") ? "helper-not-written" : undefined;
}

/** Says what a crash of the server means. `otherwise` is for one that comes before any refusal. */
export function explainCrashes(app: App, otherwise?: string): void {
  app.crashMeans = (message) =>
    meaningOf(message) ?? (hasRefused(app) ? "reply-without-stopping" : otherwise);
}

/** True if the latest POST has been answered with a 4xx. */
function hasRefused({ wire: { events } }: App): boolean {
  const post = events.findLast(({ kind, method }) => kind === "request" && method === "POST");
  const { status = 0 } =
    events.find((e) => e.kind === "response" && e.exchange === post?.exchange) ?? {};
  return status >= 400 && status < 500;
}

/** Why a bad body got another status than it should. `wasUsed`: the route went on with it. */
export function whyNotRefused(
  status: number,
  wasUsed: boolean,
  error: string | undefined,
  { accepted, crash }: Suspects,
): MistakeId {
  if (status >= 500) return meaningOf(error) ?? (error && crash) ?? "rejects-with-500";
  return meaningOf(error) ?? (status < 300 && wasUsed ? accepted : "wrong-status");
}

export function whyHelperThrew(error: string, lacksField: boolean): MistakeId {
  const meaning = meaningOf(error);
  if (meaning) return meaning;
  if (/trim is not a function|of null/.test(error)) return "field-types-unchecked";
  return lacksField && /of undefined/.test(error) ? "absent-field-used" : null;
}
