// Has the checks of an app's chats played, so that each fault is told, and told once.
import type { Finding } from "../finding.ts";
import type { Feature } from "../mistakes/hints-file.ts";
import type { Check } from "../run/check.ts";
import type { Found, Run } from "../run/run.ts";
import type { Allowance } from "../subject/page-use.ts";
import { failureIn } from "../suite/outcome.ts";
import { type Planned, playAll } from "../suite/play.ts";
import type { CheckResult } from "../verdict.ts";
import { type Chat, subjectFor } from "./chat.ts";
import { DOORS, HISTORY, LIVE, MISSING, WRONG } from "./check-names.ts";
import { ALLOWS, BRIDGE, doorsOtherThan, OVERLOOK_DOUBLES, planFor } from "./plan.ts";
import { type ReviewOptions, SAME_FAULT } from "./result.ts";

export type Judged = CheckResult & { feature: Feature };

interface Told {
  chat: Chat;
  name: string;
  finding: Finding;
}

const DOUBLES = ["duplicate-messages", "sent-twice"];
/** A server that checks nothing does not check types either. */
const IMPLIED_BY: Record<string, string> = { "truthy-validation": "no-validation" };

const serverOf = (chat: Chat): string => chat.servers[0].entry;

function isSameFault(earlier: Told, chat: Chat, { mistake, at, got }: Finding): boolean {
  const other = earlier.finding;
  const isAtOneLine = at && other.at && at.file === other.at.file && at.line === other.at.line;
  const isOneServer = serverOf(earlier.chat) === serverOf(chat);
  if (isAtOneLine && got === other.got && /crash/.test(`${mistake}`)) return true;
  if (!mistake || ![mistake, IMPLIED_BY[mistake]].includes(other.mistake ?? "")) return false;
  return Boolean(isAtOneLine) || (isOneServer && !(at && other.at));
}

/** The socket takes a bad message, and a route of the same server was seen to refuse it. */
function isOnlyAtSocket({ chat, finding }: Told, passed: Omit<Told, "finding">[]): boolean {
  const rule = { "no-validation": MISSING, "truthy-validation": WRONG }[`${finding.mistake}`];
  if (!rule || !finding.tried?.startsWith("This frame")) return false;
  return passed
    .filter((each) => serverOf(each.chat) === serverOf(chat))
    .some((each) => each.name === (each.chat.door === "socket" ? DOORS : rule));
}

function allowancesFor(name: string, found: Found[]): Allowance[] {
  const allowances = found.flatMap((each) => ALLOWS[each.name] ?? []);
  const hasDoubles = found.some(({ mistake }) => DOUBLES.includes(`${mistake}`));
  return hasDoubles || OVERLOOK_DOUBLES.includes(name) ? [...allowances, "doubles"] : allowances;
}

/** The check looks past what has been told already, and blames nobody for a rate limit. */
function lenient(planned: Planned): Planned {
  async function scenario(check: Check): Promise<void> {
    check.subject.allowances = allowancesFor(planned.name, check.run.found);
    try {
      await planned.scenario(check);
    } catch (error) {
      if (!failureIn(error) || !check.app?.wire.events.some(({ status }) => status === 429))
        throw error;
      check.notApplicable(
        "the server limits how often it may be asked, and this check asks more often",
      );
    }
  }
  return { ...planned, scenario };
}

/** A list of checks as it was played, before anything is left out. */
interface Round {
  feature: Feature;
  results: CheckResult[];
  firstFailure?: string;
}

async function playRound(run: Run, feature: Feature, list: Planned[]): Promise<Round> {
  const results = await playAll(run, list.map(lenient));
  return { feature, results, firstFailure: run.failures[0]?.name };
}

/** With `only`, the checks of other features that it does not build on are left out. */
export async function judge(run: Run, chats: Chat[], options: ReviewOptions): Promise<Judged[]> {
  const { only, lanes = 1 } = options;
  const judged: Judged[] = [];
  const told: Told[] = [];
  const passed: Omit<Told, "finding">[] = [];
  const played = new Map<Chat, { rounds: Round[]; found: Found[] }>();

  /** Why a finding is not told. One that shows no cause is most likely an echo of another. */
  function whyLeftOut(chat: Chat, { name, status, finding }: CheckResult, firstFailure?: string) {
    if (!finding) return undefined;
    const earlier = told.find((each) => isSameFault(each, chat, finding));
    if (earlier) return `${SAME_FAULT}${earlier.name}`;
    if (finding.mistake) return undefined;
    if (status === "advice") return "the run shows no cause";
    return firstFailure === name ? undefined : `First this must pass: ${firstFailure}`;
  }

  function tell(chat: Chat, { results, firstFailure }: Round): CheckResult[] {
    const { page } = chat;
    return results.map((result) => {
      const { name, status, finding } = result;
      const reason = whyLeftOut(chat, result, firstFailure);
      if (reason)
        return { name, page, status: status === "failed" ? "not-run" : "not-applicable", reason };
      if (finding) told.push({ chat, name, finding });
      if (status === "passed") passed.push({ chat, name });
      return { ...result, page };
    });
  }

  async function play(lane: Run, chat: Chat): Promise<void> {
    lane.turnTo(subjectFor(chat));
    const plans = planFor(chat);
    const [first, ...rest] = chats.filter((each) => serverOf(each) === serverOf(chat));
    const used = [first, ...rest].flatMap(({ door }) => door ?? []);
    if (chat === first) plans[0][1].push(doorsOtherThan(used));
    const rounds: Round[] = [];
    for (const [feature, plan] of plans) {
      const isAsked = feature === (only ?? feature);
      const list = plan.filter(({ name }) => isAsked || [HISTORY, LIVE].includes(name));
      rounds.push(await playRound(lane, feature, list));
    }
    played.set(chat, { rounds, found: [...lane.found] });
  }

  async function bridge(chat: Chat): Promise<CheckResult> {
    const poller = chats.find(
      (each) => each.use.transport === "polling" && serverOf(each) === serverOf(chat),
    );
    if (!poller) {
      const reason = "its server has no polling page";
      return { name: BRIDGE.name, page: chat.page, status: "not-applicable", reason };
    }
    run.turnTo(subjectFor(poller, chat));
    run.found.push(...[chat, poller].flatMap((each) => played.get(each)?.found ?? []));
    return tell(chat, await playRound(run, "live", [BRIDGE]))[0];
  }

  const waiting = [...chats];
  await Promise.all(
    chats.slice(0, lanes).map(async (_, index) => {
      const lane = index === 0 ? run : run.lane();
      for (let chat = waiting.shift(); chat; chat = waiting.shift()) await play(lane, chat);
    }),
  );
  for (const chat of chats) {
    for (const round of played.get(chat)?.rounds ?? []) {
      const feature = only ?? round.feature;
      for (const result of tell(chat, round)) {
        const isTold =
          feature === round.feature || (only === "reactions" && result.status === "failed");
        if (isTold) judged.push({ ...result, feature });
      }
    }
  }
  for (const chat of chats) {
    const hasBridge = chat.use.transport !== "polling" && (only ?? "live") === "live";
    if (hasBridge) judged.push({ ...(await bridge(chat)), feature: "live" });
  }
  for (const each of told)
    if (isOnlyAtSocket(each, passed)) each.finding.mistake = "socket-skips-validation";
  return judged;
}
