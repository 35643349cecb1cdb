// Plays a story. Opening a page is slow, so a new one is asked what is right only at the end, and
// when an open page shows something else than the moves so far would suggest.

import type { WireEvent } from "../../../wire/events.ts";
import type { Rule } from "../../../wire/rules.ts";
import type { Finding } from "../../finding.ts";
import { MOST_EVENTS_IN_A_STORY, SHOW_MS } from "../../limits.ts";
import { carries, isPost, isRequestFrom, open, opensLine } from "../chat/people.ts";
import { type App, type ChatPage, describeCounts, type PageKind } from "../kit.ts";
import { countsIn, lacksDislike, press } from "../reactions/scene.ts";
import type { Move } from "./story.ts";

/** The messages that a page shows: how often, and with which counts. */
type View = Map<string, { times: number; counts: string }>;

interface Seat {
  page: ChatPage;
  /** A page that is `lost` has not connected again, so nothing is asked of it. */
  line: "steady" | "away" | "returned" | "lost";
  likely: View;
  outage?: Rule;
}

/** How a connected page differs from a new one, or fails to send after it has connected again. */
export interface Difference {
  kind: "missing" | "doubled" | "counts" | "unsent";
  who: string;
  hasReturned: boolean;
  text: string;
  shown: string;
  wanted: string;
  /** The server has sent the page this message. For counts: anything, since the last move began. */
  wasTold: boolean;
}

const NONE = describeCounts(0, 0);

export class Stage {
  /** The moves that could be made. */
  readonly played: Move[] = [];
  /** What happened before the last new page opened. */
  diagram: Finding["diagram"] = "";
  #seats = new Map<string, Seat>();
  #all: View = new Map();
  #reactedTo = new Set<string>();
  #eventsBeforeMove = new Set<WireEvent>();

  constructor(
    private readonly app: App,
    private readonly kind: PageKind,
    private readonly judgesReturned: boolean,
  ) {}

  /** Stops at the first difference. */
  async play(moves: Move[]): Promise<Difference | undefined> {
    for (const move of moves) {
      if (this.app.wire.events.length > MOST_EVENTS_IN_A_STORY) break;
      if (this.played.every(({ does }) => does === "opens")) {
        this.app.timeline.startHere();
        for (const who of this.#seats.keys()) this.app.timeline.note("is open", who);
      }
      this.#eventsBeforeMove = new Set(this.app.wire.events);
      if (!(await this.#make(move))) continue;
      this.played.push(move);
      if (await this.#comeToAgree()) continue;
      const difference = this.#unsent(move) ?? (await this.#compareWithNewPage());
      if (difference) return difference;
    }
    return this.#compareWithNewPage();
  }

  get #hasHistory(): boolean {
    return !this.app.subject.allowances?.includes("no-history");
  }

  /** With no new page to ask, a message that is missing may be its sender's fault. */
  get #isByReturned(): boolean {
    return !this.#hasHistory && this.#seats.get(`${this.played.at(-1)?.who}`)?.line === "returned";
  }

  #isNew = (event: WireEvent): boolean => !this.#eventsBeforeMove.has(event);

  #judged(): Seat[] {
    return [...this.#seats.values()].filter(
      ({ line }) => line === "steady" || (line === "returned" && this.judgesReturned),
    );
  }

  async #make({ who, does, text = "" }: Move): Promise<boolean> {
    const { app } = this;
    const seat = this.#seats.get(who);
    await app.tick();
    if (!seat) {
      const page = await open(app, who, this.kind);
      const likely = new Map(this.#hasHistory ? this.#all : []);
      this.#seats.set(who, { page, line: "steady", likely });
      await this.#connects(page);
    } else if (does === "closes") {
      this.#seats.delete(who);
      await seat.page.close();
    } else if (seat.line === "lost") return false;
    else if (does === "drops") {
      // Its tries are held, not refused: a page that tries with no pause would drown the others.
      seat.outage = app.wire.hold(isRequestFrom(seat.page), { silent: true });
      seat.line = "away";
      app.timeline.note("is disconnected", who);
      app.wire.cut(who);
    } else if (does === "returns") {
      app.timeline.note("can connect again", who);
      seat.outage?.release();
      seat.line = (await this.#connects(seat.page)) ? "returned" : "lost";
    } else if (does === "sends") {
      if (!(await seat.page.canSend())) return false;
      await seat.page.send(text);
      for (const view of this.#likelyViews()) view.set(text, { times: 1, counts: NONE });
    } else return this.#react(seat.page, text, does === "like" ? "like" : "dislike");
    return true;
  }

  async #react(page: ChatPage, text: string, wanted: "like" | "dislike"): Promise<boolean> {
    if (wanted === "dislike" && lacksDislike(page)) return false;
    if (!(await page.timesShown(text)) || !(await press(page, text, wanted))) return false;
    this.#reactedTo.add(text);
    for (const view of this.#likelyViews()) {
      const row = view.get(text);
      if (!row) continue;
      const [likes, dislikes] = countsIn(row.counts);
      const isLike = Number(wanted === "like");
      view.set(text, { ...row, counts: describeCounts(likes + isLike, dislikes + 1 - isLike) });
    }
    return true;
  }

  #likelyViews(): View[] {
    return [this.#all, ...[...this.#seats.values()].map(({ likely }) => likely)];
  }

  #connects(page: ChatPage): Promise<boolean> {
    const asks = (event: WireEvent): boolean =>
      this.#isNew(event) && (page.use.transport === "polling" || opensLine(event));
    return this.#until(() => page.sent().some(asks));
  }

  /** Three pages that poll can use up the traffic of one wait before its time is over. */
  async #until(done: () => unknown): Promise<boolean> {
    const end = this.app.now + SHOW_MS;
    for (let waits = 0; waits <= this.#seats.size; waits++) {
      if (await this.app.until(done, end - this.app.now)) return true;
    }
    return false;
  }

  async #viewOf(page: ChatPage): Promise<View> {
    const [shown, view] = [await page.conversation(), new Map()];
    for (const { does, text = "" } of this.played) {
      const times = does === "sends" ? shown.split(text).length - 1 : 0;
      if (times === 0) continue;
      view.set(text, { times, counts: this.#reactedTo.has(text) ? await page.counts(text) : NONE });
    }
    return view;
  }

  #differenceOf(shown: View, wanted: View) {
    const mayDouble = this.app.subject.allowances?.includes("doubles");
    // A page may show more than a new one, which may get only the latest messages.
    for (const [text, { times, counts }] of wanted) {
      const row = shown.get(text);
      const of = (kind: Difference["kind"], has: unknown, wants: unknown) =>
        ({ kind, text, shown: `${has}`, wanted: `${wants}` }) as const;
      if (!row) return of("missing", 0, times);
      if (row.times > times && !mayDouble) return of("doubled", row.times, times);
      if (row.counts !== counts) return of("counts", row.counts, counts);
    }
    return undefined;
  }

  #comeToAgree(): Promise<boolean> {
    return this.#until(async () => {
      for (const { page, likely } of this.#judged()) {
        if (this.#differenceOf(await this.#viewOf(page), likely)) return false;
      }
      return true;
    });
  }

  #unsent({ who, text }: Move): Difference | undefined {
    const seat = this.#judged().find(({ page }) => page.name === who);
    if (!text || seat?.line !== "returned" || seat.page.use.transport === "polling")
      return undefined;
    if (seat.page.sent().some(this.#isNew)) return undefined;
    this.diagram = this.app.timeline.draw();
    return { kind: "unsent", who, hasReturned: true, text, shown: "", wanted: "", wasTold: false };
  }

  async #compareWithNewPage(): Promise<Difference | undefined> {
    const { app } = this;
    // A new page makes time pass and news flow, so the open ones are read first.
    const seen = [];
    for (const seat of this.#judged()) {
      const news = seat.page.received().filter((event) => !isPost(app, event));
      seen.push({ seat, news, view: await this.#viewOf(seat.page) });
    }
    this.diagram = app.timeline.draw();
    const right = await (this.#hasHistory ? this.#viewOfNewPage() : this.#latest());

    seen.sort((a, b) => Number(b.seat.line === "steady") - Number(a.seat.line === "steady"));
    for (const { seat, news, view } of seen) {
      const found = this.#differenceOf(view, right);
      seat.likely = view;
      if (!found) continue;
      const wasTold = news.some(found.kind === "counts" ? this.#isNew : carries(found.text));
      const hasReturned = seat.line === "returned" || this.#isByReturned;
      return { ...found, who: seat.page.name, hasReturned, wasTold };
    }
    return undefined;
  }

  async #viewOfNewPage(): Promise<View> {
    const page = await open(this.app, "Dee", this.kind);
    await this.#until(async () => !this.#differenceOf(await this.#viewOf(page), this.#all));
    this.#all = await this.#viewOf(page);
    await page.close();
    return this.#all;
  }

  /** Where a new page is known to show nothing, a message that has just been sent must still show. */
  #latest(): View {
    const { who = "", does, text = "" } = this.played.at(-1) ?? {};
    const isSent = does === "sends" && this.#seats.get(who)?.page.sent().some(carries(text));
    const counts = isSent && (this.judgesReturned || !this.#isByReturned);
    return new Map(counts ? [[text, { times: 1, counts: NONE }]] : []);
  }
}
