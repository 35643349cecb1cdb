import { type Blame, blame } from "../kit.ts";
import type { Endpoint, Question } from "./endpoint.ts";
import { ofGoodRequest } from "./request-causes.ts";

export type Caller = [username: string | null, subjects: string[]];

export const questionOf = ([username, subjects]: Caller): Question => ({
  username,
  body: JSON.stringify(subjects),
});

export function rightReply([username, subjects]: Caller): string {
  const user = username ? `You are authenticated as ${username}.` : "You are not authenticated.";
  const noun = subjects.length === 1 ? "subject" : "subjects";
  const list = subjects.length > 0 ? `: ${subjects.join(", ")}` : "";
  return `${user}\n\nYou have requested information about ${subjects.length} ${noun}${list}.`;
}

interface Mended {
  found: Set<string>;
  mended: string;
  /** The reply has neither sentence. */
  isBlank?: boolean;
}

/**
 * The mistakes in a reply. Each known slip is noted and then mended, so that one slip is never
 * taken for another. Whatever still differs after that is `wording`.
 */
function mendReply(reply: string, caller: Caller): Mended {
  const [[username, subjects], right] = [caller, rightReply(caller)];
  const [first, second] = right.split("\n\n");
  const found = new Set<string>();
  let text = reply.replace(/\n$/, "");
  const mend = (mistake: string, slip: RegExp, mended: string): void => {
    const next = text.replace(slip, mended);
    if (next !== text) found.add(mistake);
    text = next;
  };

  const saysWho = /authent/i.test(text) || text.includes(username ?? "\0");
  const saysWhat = /request|subject/i.test(text) || text.includes(subjects[0] ?? "\0");
  if (!saysWho && !saysWhat) return { found: new Set(["wording"]), mended: text, isBlank: true };
  if (saysWho !== saysWhat) {
    found.add("second-line-missing");
    text = saysWho ? `${text.trimEnd()}\n\n${second}` : `${first}\n\n${text}`;
  }
  if (!username)
    mend("anonymous-authenticated", /(?<!not) authenticated as[^.\n]*/, " not authenticated");
  if (username) {
    const nobody = / (not authenticated|authenticated as (undefined|null))/;
    mend("name-not-used", nobody, ` authenticated as ${username}`);
  }
  const noun = subjects.length === 1 ? "subject" : "subjects";
  // After a wrong number, the word may well be right for that number.
  const counted = new RegExp(`(?<= ${subjects.length} )subject(s|\\(s\\)|/s)?(?![a-z(])`);
  mend("plural", counted, noun);
  if (subjects.length === 0) mend("zero-subjects-colon", /(?<=0 subjects) ?:[ .]*$/, ".");
  mend("blank-line", /(?<=\S)(?:[ \t]*\n?[ \t]*|(?:<br ?\/?>\s*)+)(?=You have)/, "\n\n");
  mend("missing-full-stop", /(?<=\w)(?=[ \t]*(\r?\n|$))/g, ".");
  if (text !== right) found.add("wording");
  return { found, mended: text };
}

export const slipsIn = (reply: string, caller: Caller): Set<string> =>
  mendReply(reply, caller).found;

/** What to say if the latest reply has this slip. Ends a check that another mistake would mislead. */
export async function ofSlip(endpoint: Endpoint, caller: Caller, slip: string): Promise<Blame> {
  const [{ text, trace }, [username]] = [endpoint.latest, caller];
  const { found, mended, isBlank } = mendReply(text, caller);
  if (isBlank && slip !== "wording") endpoint.check.notRun("The reply has neither sentence yet.");
  if (!found.has(slip)) return blame(slip);
  const nameIsLost = username && !(JSON.stringify(trace.added) + text).includes(username);
  if (["wording", "name-not-used"].includes(slip) && nameIsLost && !isBlank) {
    // No earlier check has failed if only this name is lost.
    const usual = (await endpoint.askWell()).trace.added["req.username"];
    if (usual !== '"Ahmed"') endpoint.check.notRun("First the name must reach req.username.");
  }

  const right = rightReply(caller);
  const where = slip === "wording" ? `\n${firstDifference(mended, right)}` : "";
  return endpoint.showing(questionOf(caller), blame(slip, right, text.slice(0, 300) + where));
}

export const ofRefusedCaller = ([, subjects]: Caller, status: number): Blame =>
  ofGoodRequest(status, subjects.length === 0 ? "empty-list-refused" : undefined);

/** For the reply to a caller who had `place` others before them. */
export function ofPlace(caller: Caller, place: number, alone: string, got: string): Blame {
  const tried = `${place} other callers asked. Then one asked about ${questionOf(caller).body}.`;
  return { mistake: "state-leak", tried, expected: alone.trimEnd(), got };
}

export async function ofHtml(endpoint: Endpoint): Promise<Blame> {
  const got = "a reply of type text/html, which a browser would treat as a page";
  const cause = blame("reply-is-html", "a reply of type text/plain", got);
  if (endpoint.latest.type !== "text/html") return cause;
  return endpoint.showing({ body: '["<b>Bees</b>"]' }, cause);
}

/** The line where two texts first differ, with a mark under the place. */
function firstDifference(got: string, right: string): string {
  let at = 0;
  while (at < got.length && got[at] === right[at]) at++;
  const from = Math.max(0, at - 24);
  const show = (text: string): string => JSON.stringify(text).slice(1, -1);
  const before = `${from > 0 ? "…" : ""}${show(got.slice(from, at))}`;
  const after = (text: string): string => show(text.slice(at, at + 20)) || "(the end)";
  const mark = `${" ".repeat(before.length + 7)}^`;
  return `The first difference:\nright: ${before}${after(right)}\nyours: ${before}${after(got)}\n${mark}`;
}
