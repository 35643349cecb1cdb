// Which mistake an error or a wrong status shows, in a route or in a helper on its own.
import request from "supertest";
import type { App, Blame, MistakeId } from "../../../../shared/checker/scenarios/kit.ts";
import type { StrayRead } from "./style-harness.ts";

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

export async function whyListIsWrong(
  app: App,
  body: object,
  fields: string[],
  got: string,
): Promise<Blame> {
  const reply = await app.reply(request(app.url).post("/stray-read").send({ body, fields }));
  const { name, stack }: Partial<StrayRead> = reply.body;
  if (!name) return { mistake: "missing-list-wrong", got };
  const read = `It looked in the body for a field called "${name}", and never for "${fields[0]}".`;
  // The line that reads a position is right. The loop that gave it the position is not.
  if (name === "0") return { mistake: "positions-for-names", got: `${got} ${read}` };
  return { mistake: "wrong-field-read", got: `${got} ${read}`, at: app.server.linesIn(stack)[0] };
}

/** `got` and `expected` each end with what the helper sends. */
export async function whyStyleIsBroken(app: App, got: string, expected: string): Promise<Blame> {
  const { status, isStatusLate, place } = (await app.server.lastReply()) ?? {};
  const [sends, shouldSend] = [got, expected].map((text) => text.includes("sends status"));
  if (sends && shouldSend && status !== 400) {
    return { mistake: isStatusLate ? "status-after-send" : "wrong-status", got, at: place };
  }
  return { mistake: "style-broken", got, at: sends && !shouldSend ? place : undefined };
}
