import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { atMost } from "../../chat/service/at-most.ts";
import type { WireEvent } from "../../wire/events.ts";
import type { Rule } from "../../wire/rules.ts";
import { type Entrance, Wire } from "../../wire/wire.ts";
import type { Browser } from "../browser/browser-process.ts";
import type { RowAddress } from "../browser/eyes.ts";
import type { PageObservations } from "../browser/open-page.ts";
import { DEFAULT_PORTS } from "../browser/reach.ts";
import { fail } from "../finding.ts";
import * as limits from "../limits.ts";
import { activity, countSockets, type ProcessStatus } from "../process/socket-counts.ts";
import type { Places } from "../subject/places.ts";
import type { Subject } from "../subject/subject.ts";
import { untilQuiet } from "./quiet.ts";
import { isPreflight, passPreflight, Routing } from "./routing.ts";
import type { Run } from "./run.ts";
import { Server, type StartOptions } from "./server.ts";
import { Timeline } from "./timeline.ts";

/** The lane of requests that a check sends itself, with no page. */
export const CURL = "curl";

export type AppOptions = StartOptions & Pick<App, "crashMeans">;

/** What is known of every page that a check has opened. */
export interface OpenPage {
  name: string;
  places: Places[];
  traffic(): WireEvent[];
  observe(): Promise<PageObservations>;
  firstError(): Promise<string | undefined>;
  call(method: "writerOf", row: RowAddress, count?: string): Promise<string | undefined>;
  call(method: "askerOf", kind: string): Promise<string | undefined>;
}

/** What an app needs of a process. */
interface Host {
  orders: number;
  call(method: "status"): Promise<ProcessStatus>;
  call(method: "advance", ms: number): Promise<void>;
}

/** The learner's program during one check: its servers, its pages, the wire between, and the time. */
export class App {
  readonly servers: Server[];
  /** The first server, which is the only one of a step. */
  readonly server: Server;
  readonly subject: Subject;
  readonly wire: Wire;
  readonly timeline = new Timeline();
  readonly pages: OpenPage[] = [];
  browser?: Browser;
  /** The address for supertest: `request(app.url)`. */
  url = "";
  /** The time on every clock. It moves only when the check moves it. */
  now = Date.now();
  /** The mistake that a crash of the server would mean, where the check knows better than the kit. */
  crashMeans?: (message: string) => string | undefined;
  /** The mistake that an endless loop in the running server would mean. */
  loopMeans?: string;
  /** The program is a harness around the learner's functions, so its requests are not theirs. */
  isHarness = false;
  /** What the check last tried, where the equivalent curl would not do. */
  tried?: string;
  /** Somebody has been through the page's first screen. */
  hasRoom = false;
  /** What a page sent when Like or Dislike was last pressed. */
  lastReaction?: WireEvent;
  #ports = new Set<number>();
  #unread = new Set<string>();
  #nextTimer: number | null = null;
  /** Holds back a page that sends without end, until time has passed. */
  #throttle?: Rule;
  #origins = new Map<string, string>();
  #events = 0;
  #quietAt?: string;
  #hasDatabase: boolean;
  #routing: Routing;

  constructor(
    readonly run: Run,
    { crashMeans, ...options }: AppOptions,
  ) {
    const scratch = join(run.scratch, randomUUID().slice(0, 8));
    this.servers = run.subject.servers.map((_, i) => new Server(run, i, scratch, options));
    [this.server, this.subject, this.crashMeans] = [this.servers[0], run.subject, crashMeans];
    this.#hasDatabase = Boolean(options.env?.DATABASE_URL);
    this.#routing = new Routing(run, this.servers, options);
    this.wire = new Wire({
      target: (asked) => this.#routing.target({ ...asked, origin: this.#origins.get(asked.lane) }),
      historyLimit: limits.MOST_EVENTS,
      onEvent: (event) => {
        this.#events++;
        this.timeline.add(event);
      },
    });
    this.#resetThrottle();
  }

  async start(): Promise<void> {
    for (const server of this.servers) {
      const waited = await server.start(this.now);
      this.now += waited;
      for (const { port } of server.listeners) this.#ports.add(port);
    }
    await this.#routing.findSocketPorts();
    this.url ||= `http://127.0.0.1:${await this.addLane(CURL)}`;
  }

  /** Stops the server and starts it again, with nothing in its memory. */
  async restart(): Promise<void> {
    this.timeline.note("the server restarts");
    await Promise.all(this.servers.map((server) => server.stop()));
    await this.settle();
    await this.start();
  }

  /** A port on the wire whose traffic is recorded under `lane`. `origin` is that of its page. */
  async addLane(lane: string, origin = ""): Promise<number> {
    this.#origins.set(lane, origin);
    const ownRequest: Entrance["ownRequest"] = (req, res) => {
      if (req.url === DEFAULT_PORTS) {
        void this.#routing.defaultPorts().then((ports) => res.end(JSON.stringify(ports)));
      } else if (origin && isPreflight(req)) {
        const { host } = req.headers;
        passPreflight(req, res, this.#routing.target({ host, origin, socket: false }));
      } else return false;
      return true;
    };
    const port = await this.wire.listen({ lane, ownRequest });
    this.#ports.add(port);
    return port;
  }

  /** The ports that the servers have asked to listen on, each one's main port first. */
  ports(): number[] {
    // `npm run step` opens one port, whichever the program asks for.
    if (this.subject.kind === "step") return [this.subject.servers[0].port];
    return this.servers.flatMap(({ listeners, port: main }) =>
      listeners
        .toSorted((a, b) => Number(b.port === main) - Number(a.port === main))
        .map(({ asked }) => asked),
    );
  }

  async useBrowser(): Promise<Browser> {
    this.browser ??= await this.run.browserProcess();
    return this.browser;
  }

  /** Lets all traffic arrive and be handled. No time passes. */
  async settle(): Promise<void> {
    // Another app may be checked in this thread at the same time.
    const crossed = (): string => `${this.#events} ${activity(this.#ports)}`;
    const countOwn = async () => ({ ...(await countSockets(this.#ports)), opened: this.#events });
    const askAll = async (): Promise<ProcessStatus[]> => {
      await this.#routing.idle();
      const theirs = await Promise.all(this.#hosts().map((host) => host.call("status")));
      const timers = theirs.flatMap(({ nextTimer }) => nextTimer ?? []);
      if (this.#throttle?.caught.length) timers.push(limits.BURST_PAUSE_MS);
      this.#nextTimer = timers.length > 0 ? Math.min(...timers) : null;
      return [...theirs, await countOwn()];
    };
    const state = (): string => `${crossed()} ${this.#hosts().map(({ orders }) => orders)}`;
    if (state() === this.#quietAt && (await countOwn()).isStill && state() === this.#quietAt)
      return;
    await untilQuiet(this.run, askAll, crossed, this.#ports, this.#unread);
    // A database can wake a server with no word from anybody here.
    this.#quietAt = this.#hasDatabase ? undefined : state();
  }

  /** Lets a few milliseconds pass, as they do between any two things that people do. */
  async tick(): Promise<void> {
    if (this.subject.allowances?.includes("deaf-between-polls"))
      return this.wait(limits.POLL_PAUSE_MS);
    const ms = limits.ACTION_GAP_MS;
    if (this.#nextTimer !== null && this.#nextTimer <= ms) return this.wait(ms);
    // No timer is due, so nothing can happen that would have to settle.
    await this.#advance(ms);
    if (this.#nextTimer !== null) this.#nextTimer -= ms;
  }

  /** Lets time pass, one timer after another, with all traffic handled in between. */
  async wait(ms: number): Promise<void> {
    await this.until(() => false, ms);
  }

  /** Lets time pass until `done` is true, and says whether it became true within `ms`. */
  async until(done: () => unknown, ms = limits.SHOW_MS): Promise<boolean> {
    const [end, eventsBefore] = [this.now + ms, this.#events];
    // Timers that cause no traffic, as in an animation, are run in ever larger slices.
    for (let slice = 1, events = this.#events; ; ) {
      await this.settle();
      if (await done()) return true;
      if (this.now >= end || this.#events - eventsBefore > limits.MOST_EVENTS_IN_A_WAIT)
        return false;
      const isAnimating = this.#events === events && (this.#nextTimer ?? 0) < slice * 2;
      slice = isAnimating ? Math.min(slice * 2, limits.LONGEST_SLICE_MS) : 1;
      events = this.#events;
      await this.#advance(Math.min(end - this.now, Math.max(this.#nextTimer ?? ms, slice)));
    }
  }

  /** The result of a request, or undefined if the server has nothing left to do and has not replied. */
  async outcome<T>(request: PromiseLike<T>): Promise<PromiseSettledResult<T> | undefined> {
    let result: PromiseSettledResult<T> | undefined;
    const finished = Promise.allSettled([request]).then(([settled]) => {
      result = settled;
    });
    // Most replies come at once, and asking every process how it is doing would only slow them.
    await atMost(limits.SHORTCUT_MS, finished);
    if (result && this.pages.length === 0 && this.wire.events.every(({ socket }) => !socket)) {
      // Nobody was asked about timers, so the next `tick` must not count on there being none.
      this.#nextTimer = 0;
      return result;
    }
    if (await this.until(() => result, limits.REPLY_MS)) return result;
    await this.server.untilIdle(this.run.patienceMs, () => result);
    if (!result) this.run.patienceMs = limits.IDLE_MS.laterReply;
    await this.settle();
    return result;
  }

  /** The result of a request. The check fails if no reply comes. */
  async reply<T>(request: PromiseLike<T>): Promise<T> {
    const result = await this.outcome(request);
    if (result?.status === "fulfilled") return result.value;
    const got = result
      ? `The reply could not be read: ${result.reason.message}`
      : "No reply. The server has nothing left to do, and the request is still open.";
    fail({ mistake: "never-replies", expected: "a reply", got });
  }

  async stop(): Promise<void> {
    await this.browser?.call("closeAll").catch(() => {});
    await Promise.all([...this.servers.map((server) => server.stop()), this.wire.close()]);
  }

  #hosts(): Host[] {
    return [...this.servers.map(({ process }) => process), this.browser].filter((host) => !!host);
  }

  async #advance(ms: number): Promise<void> {
    this.now += ms;
    this.timeline.timePassed(ms);
    this.#resetThrottle();
    // Both clocks move before either side hears from the other, and always in the same order.
    const pause = this.wire.hold(() => true, { silent: true });
    for (const host of this.#hosts()) await host.call("advance", ms);
    pause.release();
  }

  #resetThrottle(): void {
    const sent = new Map<string, number>();
    this.#throttle?.release();
    this.#throttle = this.wire.hold(
      ({ lane, kind, direction }) => {
        if (direction !== "to-server" || lane === CURL || kind === "close") return false;
        const count = (sent.get(lane + kind) ?? 0) + 1;
        sent.set(lane + kind, count);
        return count > limits.BURST_LIMIT[kind === "frame" ? kind : "request"];
      },
      { silent: true },
    );
  }
}
