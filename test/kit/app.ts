import { atMost } from "../../shared/chat/service/at-most.ts";
import type { Rule } from "../../shared/wire/rules.ts";
import { Wire } from "../../shared/wire/wire.ts";
import { UNREACHABLE } from "../../shared/workbook/browser/unreachable.ts";
import { type Pulse, takePulse } from "../../shared/workbook/run/pulse.ts";
import { fail } from "./blame.ts";
import type { Browser, Run } from "./job.ts";
import type { Page } from "./page.ts";
import { untilQuiet } from "./quiet.ts";
import { Server, type StartOptions } from "./server.ts";
import { Story } from "./story.ts";

/** The lane of requests that a check sends itself, with no page. */
export const CURL = "curl";
/** A page that sends this much with no time passing is in a loop, and must wait for the clock. */
const BURST_LIMIT = { request: 25, frame: 200 };
/** Waiting ends early once a page has asked this often, since more of the same shows nothing new. */
const EVENTS_LIMIT = 120;

/** The learner's program during one check: its server, its pages, the wire between, and the time. */
export class App {
  readonly server: Server;
  readonly wire: Wire;
  readonly story = new Story();
  readonly pages: Page[] = [];
  browser?: Browser;
  /** The address for supertest: `request(app.url)`. */
  url: string;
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
  #ports = new Set<number>();
  #unread = new Set<string>();
  #nextTimer: number | null = null;
  #brake: Rule;
  #events = 0;

  constructor(
    readonly run: Run,
    options: StartOptions,
  ) {
    this.server = new Server(run, options);
    this.wire = new Wire({
      target: () => this.server.port,
      historyLimit: 10_000,
      onEvent: (event) => {
        this.#events++;
        this.story.add(event);
      },
    });
    this.#resetBrake();
  }

  async start(): Promise<void> {
    const waited = await this.server.start(this.now);
    this.now += waited;
    this.#ports.add(this.server.port);
    this.url ??= `http://127.0.0.1:${await this.addLane(CURL)}`;
  }

  /** Stops the server and starts it again, with nothing in its memory. */
  async restart(): Promise<void> {
    this.story.note("the server restarts");
    await this.server.stop();
    await this.settle();
    await this.start();
  }

  /** A port on the wire whose traffic is recorded under `lane`. */
  async addLane(lane: string): Promise<number> {
    const ownUpgrade = (req, socket) => req.url === UNREACHABLE && Boolean(socket.destroy());
    const port = await this.wire.listen({ lane, ownUpgrade });
    this.#ports.add(port);
    return port;
  }

  async useBrowser(): Promise<Browser> {
    this.browser ??= await this.run.browserProcess();
    return this.browser;
  }

  /** Lets all traffic arrive and be handled. No time passes. */
  async settle(): Promise<void> {
    const takePulses = async () => {
      const theirs: Pulse[] = await Promise.all(this.#hosts().map((host) => host.call("pulse")));
      const timers = theirs.flatMap(({ nextTimer }) => nextTimer ?? []);
      if (this.#brake.caught.length > 0) timers.push(250);
      this.#nextTimer = timers.length > 0 ? Math.min(...timers) : null;
      return [...theirs, await takePulse()];
    };
    await untilQuiet(this.run, takePulses, this.#ports, this.#unread);
  }

  /** Lets a few milliseconds pass, as they do between any two things that people do. */
  async tick(): Promise<void> {
    if (this.#nextTimer !== null && this.#nextTimer <= 5) return this.wait(5);
    // No timer is due, so nothing can happen that would have to settle.
    await this.#advance(5);
    if (this.#nextTimer !== null) this.#nextTimer -= 5;
  }

  /** Lets time pass, one timer after another, with all traffic handled in between. */
  async wait(ms: number): Promise<void> {
    await this.until(() => false, ms);
  }

  /** Lets time pass until `done` is true, and says whether it became true within `ms`. */
  async until(done: () => unknown, ms = 10_000): Promise<boolean> {
    const [end, eventsBefore] = [this.now + ms, this.#events];
    // Timers that cause no traffic, as in an animation, are run in ever larger slices.
    for (let slice = 1, events = this.#events; ; ) {
      await this.settle();
      if (await done()) return true;
      if (this.now >= end || this.#events - eventsBefore > EVENTS_LIMIT) return false;
      slice = this.#events === events && this.#nextTimer < slice * 2 ? Math.min(slice * 2, 500) : 1;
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
    await atMost(20, finished);
    if (result && this.pages.length === 0 && this.wire.events.every(({ socket }) => !socket)) {
      // Nobody was asked about timers, so the next `tick` must not count on there being none.
      this.#nextTimer = 0;
      return result;
    }
    if (await this.until(() => result, 30_000)) return result;
    await this.server.untilIdle(this.run.patienceMs, () => result);
    if (!result) this.run.patienceMs = 100;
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
    await Promise.all([this.server.stop(), this.wire.close()]);
  }

  #hosts(): Browser[] {
    return [this.server.process, this.browser].filter(Boolean) as Browser[];
  }

  async #advance(ms: number): Promise<void> {
    this.now += ms;
    this.story.timePassed(ms);
    this.#resetBrake();
    // Both clocks move before either side hears from the other, and always in the same order.
    const pause = this.wire.hold(() => true, { silent: true });
    for (const host of this.#hosts()) await host.call("advance", ms);
    pause.release();
  }

  #resetBrake(): void {
    const sent = new Map<string, number>();
    this.#brake?.release();
    this.#brake = this.wire.hold(
      ({ lane, kind, direction }) => {
        if (direction !== "to-server" || lane === CURL) return false;
        sent.set(lane + kind, (sent.get(lane + kind) ?? 0) + 1);
        return sent.get(lane + kind) > BURST_LIMIT[kind];
      },
      { silent: true },
    );
  }
}
