// Reviews an app in its own shape: finds its parts, works out its pages, and judges each step.
import { realpathSync } from "node:fs";
import { basename } from "node:path";
import { markupOf } from "../browser/vite-project.ts";
import { Cannot } from "../cannot.ts";
import type { Finding } from "../finding.ts";
import { stepFor } from "../mistakes/explanations.ts";
import type { Run } from "../run/run.ts";
import { resultOfStart, unlistedPackages } from "../run/unlisted.ts";
import { subjectOf } from "../subject/given.ts";
import type { Subject } from "../subject/subject.ts";
import { readTestFile, verdictOf } from "../suite/step-checks.ts";
import { type CheckResult, hasPassed } from "../verdict.ts";
import type { Chat } from "./chat.ts";
import { brokenTwin, chatsOn } from "./chats.ts";
import { type Judged, judge } from "./judging.ts";
import { howItIsUsed } from "./notes.ts";
import { factsOfFolder, factsOfServer } from "./plain-facts.ts";
import type { AppReview, ReviewOptions } from "./result.ts";
import { type KnownServer, learnServer, type MadePage, nameIn } from "./servers.ts";
import { type Guess, guessesForAddress, guessesForFile } from "./settings.ts";
import { type SurveyedServer, survey, surveyServer } from "./survey.ts";
import { codeReader, usesSockets } from "./survey-code.ts";

/** The caller ends the last run that this gives. */
type RunFor = (subject: Subject) => Run;

const NOT_WORKED_OUT =
  "The review could not work out how to chat in this app. That is a limit of the review: the app may work.";
const NO_START = ["does-not-compile", "crashes-on-start", "never-listens"];

/** A part of the app that could not be used. */
interface Setback {
  text: string;
  /** Something must be installed, or the checks lack something. */
  isOurs?: boolean;
  /** A page with nothing to type in and no script, such as one that only has links. */
  isNoChat?: boolean;
}

class Review {
  readonly result: AppReview = { found: { servers: [], pages: [] }, notes: [] };
  #run?: Run;
  #judged: Judged[] = [];
  #setbacks: Setback[] = [];
  /** What is wrong with a server as a whole. */
  #faults: { entry: string; name: string; finding: Finding }[] = [];

  constructor(
    private readonly folder: string,
    private readonly options: ReviewOptions,
    private readonly runFor: RunFor,
  ) {}

  async run(): Promise<void> {
    const { folder, options, result } = this;
    const isSettled = options.servers?.length && options.pages?.length;
    const seen = isSettled ? { servers: [], pages: [] } : survey(folder);
    const named = options.servers?.map((file) => surveyServer(folder, realpathSync.native(file)));
    const servers = named?.length ? named : seen.servers;
    const pages = options.pages?.length
      ? options.pages.map((file) => realpathSync.native(file))
      : seen.pages;
    result.found.servers = servers.map(({ entry }) => nameIn(folder, entry));
    if (servers.length === 0) {
      throw new Cannot("No file there starts a server. Name the one that does: --server FILE");
    }

    const chatServers = servers.filter(({ parser }) => !parser);
    const wantsChats = options.only !== "hand-written" && options.only !== "express.json";
    if (chatServers.length > 0 && wantsChats) await this.#judgeChats(chatServers, pages);
    for (const server of servers) await this.#judgeMiddleware(server);
    this.#tellFaults();

    // A verdict on half of an app, when the other half only lacks a package, would mislead.
    const ours = this.#setbacks.filter(({ isOurs }) => isOurs);
    if (ours.length > 0) throw new Cannot([...new Set(ours.map(({ text }) => text))].join("\n"));
    const setbacks = this.#setbacks.map(({ text }) => text);
    if (this.#judged.length === 0 && (!options.only || result.found.pages.length === 0)) {
      const settle = "If a file was missed or mistaken, name it: --server FILE or --page FILE";
      throw new Cannot([NOT_WORKED_OUT, ...setbacks, settle].join("\n"));
    }
    for (const { text, isNoChat } of this.#setbacks) if (isNoChat) result.notes.push(text);
    result.leftOut = setbacks.filter((text) => !result.notes.includes(text));
    const [{ feature } = { feature: undefined }] = this.#judged;
    if (feature && !options.only) {
      const ofServers = chatServers.flatMap(({ entry }) => factsOfServer(folder, entry));
      for (const fact of [...factsOfFolder(folder), ...ofServers])
        this.#judged.push({ ...fact, feature });
    }
    result.steps = [...new Set(this.#judged.map(({ feature }) => feature))]
      .map((feature) => {
        const checks = this.#judged.filter((each) => each.feature === feature).map(withoutFeature);
        return { step: stepFor(feature).number, passed: hasPassed(checks), checks };
      })
      .sort((a, b) => a.step - b.step);
  }

  async #judgeChats(surveyed: SurveyedServer[], files: string[]): Promise<void> {
    const { folder, result } = this;
    const run = await this.#newRun(subjectOf("path", surveyed[0].entry, folder));
    run.prepare(true, Math.min(files.length || 1, this.options.lanes ?? 1));
    try {
      const chats = await this.#findChats(run, await this.#start(run, surveyed, files), files);
      result.found.pages = chats.map(({ page, use, servers: [{ entry }] }) => ({
        page,
        transport: use.transport,
        server: nameIn(folder, entry),
      }));
      result.notes.push(...new Set(chats.map(howItIsUsed)));
      if (this.#setbacks.some(({ isOurs }) => isOurs)) return;
      this.#judged.push(...(await judge(run, chats, this.options)));
    } finally {
      this.#noteRefusals(run.refusedHosts);
    }
  }

  async #start(run: Run, surveyed: SurveyedServer[], files: string[]): Promise<KnownServer[]> {
    const servers: KnownServer[] = [];
    for (const { entry, root } of surveyed) {
      const trial = await learnServer(run, this.folder, { entry, root }, files);
      const { value, problem, isOurs, finding } = trial;
      const name = nameIn(this.folder, entry);
      // A server that was kept from its database may well start for its author.
      const isTheirs = NO_START.includes(`${finding?.mistake}`) && run.refusedHosts.size === 0;
      if (value) {
        servers.push(value);
        const unlisted = unlistedPackages(await run.program(entry, {}));
        if (unlisted)
          this.#faults.push({ entry, name: `${name} has its packages listed`, finding: unlisted });
      } else if (finding && isTheirs) {
        this.#faults.push({ entry, name: `${name} starts and listens`, finding });
      } else {
        this.#setbacks.push({
          text: isOurs
            ? `${problem}`
            : `${name} was left out, since it does not start here. ${problem}`,
          isOurs,
        });
      }
    }
    return servers;
  }

  /** A server's fault belongs to each feature of its pages. With none, its packages tell which. */
  #tellFaults(): void {
    for (const { entry, name, finding } of this.#faults) {
      const pages = this.result.found.pages.filter(
        ({ server }) => server === nameIn(this.folder, entry),
      );
      const own = this.#judged.filter((check) => pages.some(({ page }) => page === check.page));
      const features = new Set(own.map(({ feature }) => feature));
      if (features.size === 0 && NO_START.includes(`${finding.mistake}`)) {
        features.add(this.options.only ?? (usesSockets(codeReader()(entry)) ? "live" : "polling"));
      }
      for (const feature of features)
        this.#judged.unshift({ feature, name, ...resultOfStart(finding) });
    }
  }

  async #findChats(run: Run, servers: KnownServer[], files: string[]): Promise<Chat[]> {
    const { folder } = this;
    if (servers.length === 0) return [];
    const made = servers.flatMap((own) => own.makes.map((page) => ({ own, page })));
    if (files.length + made.length === 0) this.#setbacks.push({ text: "No page was found." });
    const chats: Chat[] = [];
    const setbacks = new Map<string | MadePage, Setback>();
    const tryPage = async (key: string | MadePage, guesses: Guess[][]): Promise<void> => {
      const { chats: found, problem = "", isOurs, hasBoxes } = await chatsOn(run, guesses);
      const isNoChat =
        !hasBoxes && !/<script/i.test(typeof key === "string" ? markupOf(key) : "<script");
      const why = isNoChat ? "." : ", since the review found no way to chat on it.";
      const text = isOurs ? problem : `${guesses[0][0].page} was left out${why} ${problem}`.trim();
      if (found.length === 0) setbacks.set(key, { text, isOurs, isNoChat });
      chats.push(...found);
    };
    for (const file of files) await tryPage(file, guessesForFile(folder, file, files, servers));
    // What a server makes may be only a build of a page that has been worked already.
    const left = chats.length > 0 || this.options.pages?.length ? [] : made;
    for (const { own, page } of left) {
      await tryPage(page, guessesForAddress(folder, page.path, own, servers));
    }
    for (const { own, page } of left) {
      const broken =
        setbacks.has(page) && !setbacks.get(page)?.isOurs && brokenTwin(page, own, chats);
      if (!broken) continue;
      chats.push(broken);
      setbacks.delete(page);
    }
    // A page that people reach by joining may well do nothing without that.
    const isReached = (key: string | MadePage): boolean =>
      chats.some(
        ({ leadsTo }) =>
          leadsTo && basename(leadsTo) === basename(typeof key === "string" ? key : key.path),
      );
    for (const [key, setback] of setbacks) if (!isReached(key)) this.#setbacks.push(setback);
    // A page that people reach by joining is not meant to be opened by its own address.
    return chats.filter(({ address }) =>
      chats.every((other) => other.address === address || other.leadsTo !== address.path),
    );
  }

  async #judgeMiddleware({ entry, root, parser }: SurveyedServer): Promise<void> {
    if (!parser || parser !== (this.options.only ?? parser)) return;
    const step = stepFor(parser);
    const subject = { ...subjectOf("path", entry, root), root };
    const run = await this.#newRun(subject);
    const { checks } = await verdictOf(run, await readTestFile(step.testFile));
    this.result.notes.push(
      `${nameIn(this.folder, entry)} is the middleware exercise of step ${step.number}.`,
    );
    // An app in its own shape follows no lesson, and so has no tasks.
    this.#judged.push(...checks.map(({ task: _, ...check }) => ({ ...check, feature: parser })));
  }

  async #newRun(subject: Subject): Promise<Run> {
    await this.#run?.end();
    if (this.#run?.cancelled) throw new Error(this.#run.halted);
    this.#run = this.runFor(subject);
    return this.#run;
  }

  #noteRefusals(hosts: Set<string>): void {
    if (hosts.size === 0) return;
    this.result.notes.push(`A server tried to reach ${[...hosts].join(", ")}, and was refused.`);
  }
}

const withoutFeature = ({ feature: _, ...check }: Judged): CheckResult => check;

/** An app that cannot be judged gives an `error`, beside all that was found. */
export async function review(
  folder: string,
  options: ReviewOptions,
  runFor: RunFor,
): Promise<AppReview> {
  const work = new Review(realpathSync.native(folder), options, runFor);
  try {
    await work.run();
    return work.result;
  } catch (error) {
    if (!(error instanceof Cannot)) throw error;
    return { ...work.result, error: error.message };
  }
}
