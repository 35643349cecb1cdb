import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Cannot } from "../../checker/cannot.ts";
import { showPath } from "../../checker/paths.ts";
import type { Step } from "../../checker/steps.ts";
import { findSubject } from "../../checker/subject/given.ts";
import type { Subject } from "../../checker/subject/subject.ts";
import type { CheckResult, Verdict } from "../../checker/verdict.ts";
import { freshScreen, isScreen, paint, WIDTH, wrap } from "../../terminal/text.ts";
import { lanesHere } from "../check/checker-pool.ts";
import { stepAfter } from "../check/progress.ts";
import { freshVerdict, startChecker } from "../check/verdicts.ts";
import { StepGuide } from "../page/guide.ts";
import type { Checked } from "../page/verdict.ts";
import { leave, unlessLeaving } from "../process/leave.ts";
import { Dialog } from "../self-check/dialog.ts";
import { walkThrough } from "../self-check/walk.ts";
import { showComparison } from "../show/compare.ts";
import { nextHint } from "../show/hints.ts";
import { showTasks } from "../show/tasks.ts";
import { showChecks, showNews, showSummary } from "../show/verdict.ts";
import { announcePort } from "../work/port-in-use.ts";
import { explain } from "./explain.ts";
import { HeldOutput } from "./held-output.ts";
import { hasKeys } from "./keys.ts";
import { liveSpares } from "./live-server.ts";
import { Reminders } from "./reminders.ts";
import type { Served } from "./served.ts";
import { watchStep } from "./watch.ts";

const NOT_SERVED =
  "But the server for your browser did not start. Its reason is in the terminal. The checks did not meet " +
  "that problem, because they use settings and data of their own.";

interface Key {
  label: string;
  /** May give text to show. */
  act(): Promise<string | undefined> | undefined;
}

/** What `npm run step` does: serves a step, checks it on each save, and answers keys. */
export class StepSession {
  #subject: Subject;
  #round = new AbortController();
  /** The newest check, once it has been shown. It gives nothing if it was cancelled or could not run. */
  #checked: Promise<Verdict | undefined> = Promise.resolve(undefined);
  #now: Checked;
  #guide: StepGuide;
  #reminders: Reminders;
  #stopWatching = (): void => {};
  #answer?: Promise<void>;
  /** While the learner goes through the questions, the keys and the screen are its own. */
  #dialog?: Dialog;

  constructor(
    step: Step,
    private readonly which: "solution" | undefined,
    private readonly served: Served,
  ) {
    this.#subject = findSubject(step, which);
    this.#now = { step, isSolution: Boolean(which), isChecking: true };
    this.#reminders = new Reminders(step, this.#subject.folder);
    this.#guide = new StepGuide({
      now: () => ({ ...this.#now, port: served.ports[0] }),
      people: () => served.people(this.#step),
      moveTo: async (next) => {
        this.#dialog?.stop();
        await this.#answer;
        this.#act(() => this.#moveTo(next));
      },
    });
    served.guideBy(this.#guide);
  }

  get #step(): Step {
    return this.#now.step;
  }

  #learn(news: Partial<Checked>): void {
    Object.assign(this.#now, news);
    this.#guide.refresh();
  }

  start(): void {
    if (!this.which) announcePort(this.served.ports[0]);
    this.#stopWatching();
    this.#stopWatching = watchStep(this.#subject.folder, {
      code: () => {
        this.#dialog?.note("Your code is saved, and is being checked. Press q to see the verdict.");
        if (isScreen()) {
          freshScreen();
          this.#showHeader();
        }
        console.log(`\nChecking your save of ${new Date().toTimeString().slice(0, 8)}.`);
        this.#restartAndCheck();
      },
      answers: () => {
        const news = this.#reminders.afterAnswers();
        if (news && !this.#dialog) void this.#say(async () => news);
      },
    });
    this.#showHeader();
    console.log("\nChecking now, and again each time that you save.");
    this.#restartAndCheck();
  }

  async press(letter: string): Promise<void> {
    if (this.#dialog) return this.#dialog.press(letter);
    const key = this.#keys().get(letter);
    if (letter === "q") return void key?.act();
    if (letter === "n") await this.#answer;
    if (key) this.#act(key.act);
  }

  /** One thing at a time: keys that are pressed during a check would use up the hints unread. */
  #act(act: Key["act"]): void {
    this.#answer ??= this.#say(async () => act()).then(() => {
      this.#answer = undefined;
    });
  }

  #keys(): Map<string, Key> {
    const [step, next] = [this.#step, stepAfter(this.#step)];
    const keys = new Map<string, Key>();
    if (!this.which) {
      const hint = async () => nextHint(step, await this.#verdict());
      const compare = async () => showComparison(step, (await this.#newest())?.passed ?? false);
      keys.set("h", { label: "hint", act: hint });
      keys.set("c", { label: "compare", act: compare });
      keys.set("a", { label: "answers", act: () => this.#selfCheck() });
    }
    const list = async () => showChecks(step, await this.#verdict());
    keys.set("l", { label: "list checks", act: list });
    const restart = this.served.restartDatabase;
    if (restart) {
      const act = () => restart().then(() => "The database has crashed and started again.");
      keys.set("d", { label: "restart database", act });
    }
    if (next) keys.set("n", { label: "next step", act: () => this.#moveTo(next) });
    return keys.set("q", { label: "quit", act: () => void leave(0) });
  }

  /** The server and the checks go on meanwhile. What they print is shown afterwards. */
  async #selfCheck(): Promise<undefined> {
    const held = new HeldOutput();
    const dialog = new Dialog((print) => held.past(print));
    this.#dialog = dialog;
    try {
      await walkThrough(this.#step, dialog, "press a again.");
      if (held.text) await dialog.pause("see what your server and the checks said meanwhile");
      if (!held.text.endsWith(`${this.#footer()}\n`)) console.log(`\n${this.#footer()}`);
    } finally {
      this.#dialog = undefined;
      held.release();
    }
  }

  async #moveTo(step: Step): Promise<undefined> {
    try {
      const subject = findSubject(step, this.which);
      await this.served.prepare(step);
      this.#subject = subject;
    } catch (error) {
      this.#learn({ problem: explain(error) });
      throw error;
    }
    this.#now = { step, isSolution: Boolean(this.which), isChecking: true };
    this.#reminders = new Reminders(step, this.#subject.folder);
    if (isScreen()) freshScreen();
    this.start();
  }

  #showHeader(): void {
    const addresses = this.served.ports.map((port) => `http://localhost:${port}`);
    console.log(`Open:    ${addresses[0]}/_step   (lesson, checks and chat in one page)`);
    console.log(`Lesson:  ${showPath(join(this.#step.folder, "README.md"))}`);
    console.log(`Serving: ${addresses.join(" and ")}${this.which ? " (the solution)" : ""}`);
    console.log(`Traffic: ${addresses.map((address) => `${address}/_wire`).join(" and ")}`);
  }

  #restartAndCheck(): void {
    this.#round.abort();
    this.#round = new AbortController();
    this.served.restart(this.#subject);
    this.#learn({ isChecking: true, news: undefined });
    this.#checked = this.#check(this.#round.signal);
    void this.#checked.then(() => liveSpares.prepare(this.served.ports.length));
  }

  async #check(signal: AbortSignal): Promise<Verdict | undefined> {
    const step = this.#step;
    let verdict: Verdict | undefined;
    let parts: string[];
    let problem: string | undefined;
    try {
      const onNews = (news: CheckResult): void => {
        console.log(`\n${showNews(news)}`);
        this.#learn({ news });
      };
      const options = { signal, onNews, last: this.#now.verdict, lanes: lanesHere() };
      verdict = this.which
        ? await unlessLeaving((await startChecker()).check(step, this.#subject, options))
        : await freshVerdict(step, options);
      const left = this.which ? [] : this.#reminders.afterVerdict(verdict);
      const summary = [showSummary(step, verdict), ...left].join("\n");
      parts = [showChecks(step, verdict, true), showTasks(step, verdict), summary];
      if (verdict.passed && (await this.served.didNotStart())) problem = wrap(NOT_SERVED);
      parts.push(problem ?? "");
    } catch (error) {
      [verdict, problem] = [undefined, explain(error)];
      parts = [problem, `Step ${step.number}: could not be checked. Save to try again.`];
    }
    if (signal.aborted) return undefined;
    this.#learn({ verdict, problem, isChecking: false });
    console.log(`\n${[...parts, this.#footer(verdict)].filter(Boolean).join("\n\n")}`);
    return verdict;
  }

  #footer(verdict?: Verdict): string {
    const { number } = this.#step;
    if (hasKeys()) {
      const keys = [...this.#keys()].map(([key, { label }]) => `${paint("bold", key)} ${label}`);
      const roomy = `Keys:  ${keys.join("   ")}`;
      return stripVTControlCharacters(roomy).length > WIDTH
        ? wrap(`Keys:  ${keys.join("  ")}`)
        : roomy;
    }
    if (this.which || verdict?.passed !== false) return "";
    return `Stuck? npm run hint ${number}    All the checks: npm test ${number}`;
  }

  /** Waits for the check of the code as it was last saved. */
  async #newest(): Promise<Verdict | undefined> {
    const checked = this.#checked;
    const verdict = await checked;
    return checked === this.#checked ? verdict : this.#newest();
  }

  async #verdict(): Promise<Verdict> {
    const verdict = await this.#newest();
    if (verdict) return verdict;
    throw new Cannot("The step could not be checked. The message above says what to do first.");
  }

  async #say(text: () => Promise<string | undefined>): Promise<void> {
    const said = await text().catch(explain);
    if (said) console.log(`\n${[said, this.#footer()].filter(Boolean).join("\n\n")}`);
  }
}
