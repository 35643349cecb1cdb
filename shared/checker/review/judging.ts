// Plays the checks of an app's chats, so that each fault is told, and told once.
import type { Finding } from "../finding.ts";
import type { Check } from "../run/check.ts";
import type { Run } from "../run/run.ts";
import type { Allowance } from "../subject/page-use.ts";
import type { Outcome } from "../suite/outcome.ts";
import { play } from "../suite/play.ts";
import type { CheckResult } from "../verdict.ts";
import { type Chat, subjectFor } from "./chat.ts";
import { BRIDGE, HISTORY, LIVE, type Planned, planFor } from "./plan.ts";

export type Judged = CheckResult & { step: number };

interface Told {
  chat: Chat;
  name: string;
  finding: Finding;
}

const DOUBLES = ["duplicate-messages", "sent-twice"];
/** A server that checks nothing does not check types either. */
const IMPLIED_BY: Record<string, string> = { "truthy-validation": "no-validation" };

function isSameFault(earlier: Told, chat: Chat, { mistake, at, got }: Finding): boolean {
  const other = earlier.finding;
  const isAtOneLine = at && other.at && at.file === other.at.file && at.line === other.at.line;
  const isOneServer = earlier.chat.servers[0].entry === chat.servers[0].entry;
  if (isAtOneLine && got === other.got && /crash/.test(`${mistake}`)) return true;
  if (!mistake || ![mistake, IMPLIED_BY[mistake]].includes(other.mistake ?? "")) return false;
  return Boolean(isAtOneLine) || (isOneServer && !(at && other.at));
}

export class Judge {
  #told: Told[] = [];
  /** For each chat, what its later checks look past, and the checks that it has failed. */
  #known = new Map<Chat, { allowances: Allowance[]; failed: string[] }>();

  constructor(private readonly run: Run) {}

  /** With `only`, the checks of other steps that it does not build on are left out. */
  async judge(chats: Chat[], only?: number): Promise<Judged[]> {
    const results: Judged[] = [];
    for (const chat of chats) {
      this.run.turnTo(subjectFor(chat));
      this.#known.set(chat, { allowances: [], failed: [] });
      for (const [step, plan] of planFor(chat)) {
        for (const planned of plan) {
          const isBasis = [HISTORY, LIVE].includes(planned.name);
          if (only && step !== only && !isBasis) continue;
          const result = await this.#play(chat, planned);
          const isTold = !only || step === only || (only === 4 && result.status === "failed");
          if (isTold) results.push({ ...result, step: only ?? step });
        }
      }
    }
    for (const chat of chats) {
      const hasBridge = chat.use.transport !== "polling" && (only ?? 3) === 3;
      if (hasBridge) results.push({ ...(await this.#bridge(chat, chats)), step: 3 });
    }
    return results;
  }

  async #bridge(chat: Chat, all: Chat[]): Promise<CheckResult> {
    const poller = all.find(
      ({ use, servers }) =>
        use.transport === "polling" && servers[0].entry === chat.servers[0].entry,
    );
    if (!poller) {
      const reason = "its server has no polling page";
      return { name: BRIDGE.name, page: chat.page, status: "not-applicable", reason };
    }
    const both = [chat, poller].flatMap((each) => this.#known.get(each) ?? []);
    this.#known.set(chat, {
      allowances: both.flatMap(({ allowances }) => allowances),
      failed: both.flatMap(({ failed }) => failed),
    });
    this.run.turnTo(subjectFor(poller, chat));
    return this.#play(chat, { ...BRIDGE, needs: [LIVE], overlooks: "doubles" });
  }

  async #play(chat: Chat, planned: Planned): Promise<CheckResult> {
    const { name, needs = [], overlooks, allows } = planned;
    const { allowances = [], failed = [] } = this.#known.get(chat) ?? {};
    const result = (outcome: Outcome): CheckResult => ({ name, page: chat.page, ...outcome });
    const unmet = needs.find((each) => failed.includes(each));
    if (unmet) return result({ status: "not-run", reason: `First this must pass: ${unmet}` });

    this.run.subject.allowances = overlooks ? [...allowances, overlooks] : allowances;
    const outcome = await this.#outcomeOf(planned);
    const { finding, status } = outcome;
    if (!finding) return result(outcome);
    if (DOUBLES.includes(`${finding.mistake}`)) allowances.push("doubles");
    if (status === "failed") failed.push(name);
    if (allows) allowances.push(allows);

    const earlier = this.#told.find((each) => isSameFault(each, chat, finding));
    if (earlier) {
      const reason = `The same fault as in: ${earlier.name}`;
      return result({ status: status === "failed" ? "not-run" : "not-applicable", reason });
    }
    // A failure that shows no cause of its own is most likely an echo of another.
    if (!finding.mistake && (status === "advice" || failed.length > 1)) {
      const reason =
        status === "advice" ? "the run shows no cause" : `First this must pass: ${failed[0]}`;
      return result({ status: status === "advice" ? "not-applicable" : "not-run", reason });
    }
    this.#told.push({ chat, name, finding });
    return result(outcome);
  }

  async #outcomeOf({ name, scenario, isAdvice }: Planned): Promise<Outcome> {
    let isLimited = false;
    const watched = async (check: Check): Promise<void> => {
      try {
        await scenario(check);
      } finally {
        isLimited = Boolean(check.app?.wire.events.some(({ status }) => status === 429));
      }
    };
    const outcome = await play(this.run, watched, name, isAdvice ? ["advice"] : []);
    const reason = "the server limits how often it may be asked, and this check asks more often";
    return isLimited && outcome.finding ? { status: "not-applicable", reason } : outcome;
  }
}
