import { isAction, type WireEvent } from "../../wire/events.ts";
import type { RowAddress } from "../browser/eyes.ts";
import type { Pressed } from "../browser/hands.ts";
import type { ShownRow } from "../browser/locating.ts";
import { fail } from "../finding.ts";
import { CONTROL_MS } from "../limits.ts";
import type { PageUse, Reaction } from "../subject/page-use.ts";
import type { PageKind } from "../subject/subject.ts";
import { arrive, submit } from "./forms.ts";
import { type OpenOptions, Page } from "./page.ts";
import { faultOf } from "./page-faults.ts";

/** A chat page, used as a person would use it. The person's name is the page's. */
export class ChatPage extends Page {
  use = this.app.subject.pages.home.use;
  /** What was said before it opened, in an app that is already known to show none of that. */
  missed: string[] = [];
  /** The name that it gave. A chat may refuse one that is taken. */
  givenName = this.name;
  /** The path of the page that joining led to, if it was another. */
  ledTo?: string;
  /** The person's last page has stored something, so this one may not ask who they are. */
  isBack = false;
  #sentBeforePress = 0;

  override async open(kind: PageKind, options: OpenOptions = {}): Promise<this> {
    const { subject, pages, timeline } = this.app;
    this.use = subject.pages[kind].use;
    if (subject.allowances?.includes("no-history")) this.missed = [...timeline.focus];
    const namesakes = pages.filter(({ name }) => name === this.name);
    const person = this.personAt(options.origin ?? subject.pages[kind].origin);
    this.isBack = Boolean(await this.app.browser?.call("remembers", person));
    // A page that has stored a name goes on using it.
    const earlier = this.isBack && namesakes.findLast((page) => page instanceof ChatPage);
    const usual = earlier ? earlier.givenName : `${this.name}${namesakes.length || ""}`;
    this.givenName = options.as ?? usual;
    return this.enter(kind, this.use, options);
  }

  /** Opens the page, and goes through whatever comes before its chat. */
  async enter(
    kind: PageKind,
    way: Pick<PageUse, "choice" | "join">,
    { beforeScripts, ...options }: OpenOptions = {},
  ): Promise<this> {
    const as = this.givenName;
    await super.open(kind, { ...options, as, beforeScripts: way.join ? undefined : beforeScripts });
    const next = await arrive(
      this,
      way,
      as,
      way.join && beforeScripts,
      this.isBack ? this.use.send.message : undefined,
    );
    if (!way.join) return this;
    const goTo = async ({ leadsTo, posts }: Pressed): Promise<void> => {
      if (!leadsTo) return;
      const { pathname, search } = new URL(leadsTo);
      this.ledTo = pathname;
      await this.#leave();
      await super.open(kind, { ...options, as, path: pathname + search, posts });
    };
    await goTo(next);
    // Only the first person makes a room. The others are shown a link to it.
    await goTo({ leadsTo: await this.call("linkToRoom") });
    return this;
  }

  /** False while the page gives a person no way to send. */
  async canSend(): Promise<boolean> {
    const isReady = (): Promise<boolean> => this.call("isUsable", this.use.send.message);
    return (await isReady()) || this.app.until(isReady, CONTROL_MS);
  }

  /** Types a message and presses Send. */
  async send(text: string, user?: string): Promise<void> {
    await this.app.tick();
    await this.sendNow(text, user);
  }

  /** The same, with no time passing first. */
  async sendNow(text: string, user = this.givenName): Promise<void> {
    await this.canSend();
    this.app.timeline.focus.push(text);
    this.app.timeline.note(`sends "${text}"`, this.name);
    this.#sentBeforePress = this.sent().length;
    const { send } = this.use;
    const pressed = await submit(this, send, user, [send.message, text]);
    if (send.required && !pressed) {
      fail({
        mistake: "controls-missing",
        expected: send.required,
        got: await this.text(),
        diagram: "",
      });
    }
    await this.app.settle();
    const fault = await faultOf(this);
    if (fault) fail(fault);
    if (pressed?.leadsTo) {
      // A script that stopped at an error may never have reached the line that adds its listener.
      const hasStopped = (await this.observe()).errors.some(({ thrown }) => thrown);
      fail({
        mistake: hasStopped ? "page-error" : "form-reloads-page",
        got: `Pressing Send makes the browser load the page again.${this.sentOnPress().length > 0 ? "" : " The page's script has sent nothing by then."}`,
      });
    }
  }

  rowOf(text: string): RowAddress {
    return { list: this.use.list, text, depth: this.use.reactions?.rowDepth };
  }

  /** Presses Like or Dislike on the message that says `text`. False if it has no such button. */
  async react(text: string, reaction: Reaction): Promise<boolean> {
    await this.app.tick();
    this.app.timeline.note(`${reaction}s "${text}"`, this.name);
    const { send, reactions } = this.use;
    if (send.name) await this.call("fill", send.name, this.givenName);
    const button = reactions?.[reaction]?.button;
    const before = this.sent().length;
    const pressed =
      button !== undefined && (await this.call("pressInRow", this.rowOf(text), button));
    await this.app.settle();
    this.app.lastReaction = this.sent().slice(before).find(isAction) ?? this.app.lastReaction;
    return pressed;
  }

  /** The counts beside a message, as in "2 likes, 0 dislikes". One that is not shown is 0. */
  async counts(text: string): Promise<string> {
    const [likes, dislikes] = await this.call("countsIn", this.rowOf(text), this.use.reactions);
    return describeCounts(likes, dislikes);
  }

  /** What a person sees, apart from warnings, which may quote a message. */
  conversation(): Promise<string> {
    return this.call("textAt", this.use.list);
  }

  async timesShown(text: string): Promise<number> {
    return (await this.conversation()).split(text).length - 1;
  }

  /** Lets time pass until the page shows all these texts, and says whether it came to. */
  async comesToShow(texts: string | string[], withinMs?: number): Promise<boolean> {
    const showsAll = async (): Promise<boolean> => {
      const shown = await this.conversation();
      return [texts].flat().every((text) => shown.includes(text) || this.missed.includes(text));
    };
    if (await this.app.until(showsAll, withinMs)) return true;
    const { allowances = [] } = this.app.subject;
    if (!allowances.includes("after-reload") || allowances.includes("no-history")) return false;
    await this.#leave();
    await this.open("home", { as: this.givenName, isReload: true });
    return this.app.until(showsAll, withinMs);
  }

  async #leave(): Promise<void> {
    await this.close();
    this.app.pages.splice(this.app.pages.indexOf(this), 1);
  }

  /** What is in the message box. */
  typed(): Promise<string | undefined> {
    return this.call("valueAt", this.use.send.message);
  }

  /** The rows in which it is known which part is the name, and which the text. */
  async rows(): Promise<ShownRow[]> {
    const { rowClasses } = this.use;
    return rowClasses ? this.call("rows", rowClasses) : [];
  }

  /** What the page says in one of its known places, or "". */
  async notice(place: keyof NonNullable<PageUse["notices"]>): Promise<string> {
    const { notices } = this.use;
    return (notices && (await this.call("valueAt", notices[place]))) ?? "";
  }

  /** True if the page's script has given just this text to `JSON.parse`. */
  hasParsed(text: string): Promise<boolean> {
    return this.call("hasParsed", text);
  }

  /** An error in the page's console that no fault of the network explains. */
  async ownError(): Promise<string | undefined> {
    const { errors } = await this.observe();
    return errors.find(({ message }) => !/Failed to fetch|abort|timed out/i.test(message))?.message;
  }

  /** A page that shows two chats has the other one's socket too. */
  override traffic(): WireEvent[] {
    const all = super.traffic();
    return this.use.transport === "polling" && this.use.list
      ? all.filter(({ socket }) => !socket)
      : all;
  }

  /** The frames, and the requests other than GET, since Send was last pressed. */
  sentOnPress(): WireEvent[] {
    return this.sent()
      .slice(this.#sentBeforePress)
      .filter(({ frameType, method }) => frameType === "text" || method !== "GET");
  }

  /** The requests and frames that the page's script has sent. */
  sent(): WireEvent[] {
    return this.traffic().filter(
      ({ direction, kind }) => direction === "to-server" && kind !== "close",
    );
  }

  /** The replies and frames that have reached the page's script. */
  received(): WireEvent[] {
    return this.traffic().filter(
      ({ direction, kind }) => direction === "to-page" && kind !== "close",
    );
  }

  /** The page's requests that the server has had and not answered: its long polls. */
  waitingRequests(): WireEvent[] {
    const ended = this.traffic().filter(({ kind }) => kind !== "request");
    return this.sent().filter(
      ({ kind, socket, fate, exchange }) =>
        kind === "request" &&
        !socket &&
        fate === "passed" &&
        !ended.some((e) => e.exchange === exchange),
    );
  }
}

export function describeCounts(likes: number | string, dislikes: number | string): string {
  const amount = (count: number | string, noun: string) =>
    `${count} ${noun}${`${count}` === "1" ? "" : "s"}`;
  return `${amount(likes, "like")}, ${amount(dislikes, "dislike")}`;
}
