import { dirname } from "node:path";
import request from "supertest";
import { decodeText } from "../../chat/text-file.ts";
import type { WireEvent } from "../../wire/events.ts";
import type { BrowserHost } from "../browser/browser-host.ts";
import type { PageObservations } from "../browser/open-page.ts";
import { fileAt } from "../browser/site.ts";
import { markupOf } from "../browser/vite-project.ts";
import { fail } from "../finding.ts";
import type { App, OpenPage } from "../run/app.ts";
import { notInstalled } from "../subject/packages.ts";
import { innermost, type Places, showThrown } from "../subject/places.ts";
import type { PageKind } from "../subject/subject.ts";
import { placesOfScripts } from "./script-places.ts";

/** The arguments of one of the browser's methods, after the page's id. */
type ArgsOf<Name extends keyof BrowserHost> =
  Parameters<BrowserHost[Name]> extends [unknown, ...infer Rest] ? Rest : [];

export interface OpenOptions {
  /** Pretends that the page is deployed there. */
  origin?: string;
  /** In place of the page's own path. It may have a query. */
  path?: string;
  /** A form's fields, which are sent to `path` by POST. */
  posts?: string;
  /** The name that the person gives when asked, in place of the page's own. */
  as?: string;
  /** Its traffic from before still counts as its own. */
  isReload?: boolean;
  beforeScripts?(): void;
}

function readFromSite(site: string, origin: string, path: string) {
  const url = new URL(path, origin);
  const file = fileAt(site, url.pathname);
  if (!file) {
    const [tried, got] = [`GET ${path}`, "There is no such file."];
    fail({ mistake: "page-missing", tried, expected: "a page", got, diagram: "" });
  }
  // A file server leads `/chat` to `/chat/`, so that the page's relative addresses work.
  if (/index\.html$/i.test(file) && !/(\/|\.html)$/i.test(url.pathname)) url.pathname += "/";
  return { url: url.href, html: markupOf(file) };
}

/** One of the learner's pages, open in a simulated browser. `name` is its lane on the wire. */
export class Page implements OpenPage {
  readonly id: number;
  places: Places[] = [];
  /** The exchanges before this one fetched the page and its scripts. */
  #firstExchange = 0;

  constructor(
    readonly app: App,
    readonly name: string,
  ) {
    this.id = ++app.run.pagesOpened;
  }

  /** Its browser notes a wrong address or origin and lets it pass, since a review tells that once. */
  get isLenient(): boolean {
    return Boolean(this.app.subject.isOwnShape);
  }

  /** Loads the page and runs its scripts. No time passes. */
  async open(kind: PageKind, options: OpenOptions = {}): Promise<this> {
    const { app } = this;
    const { path, origin, site, as, beforeScripts } = { ...app.subject.pages[kind], ...options };
    app.timeline.note(`opens ${path}`, this.name);
    const [browser, port] = await Promise.all([app.useBrowser(), app.addLane(this.name, origin)]);
    const { url, html } = site
      ? readFromSite(site, origin, path)
      : await this.#download(port, origin, path, options.posts);
    const { folder, servers } = app.subject;
    const { scripts, missingPackages } = await browser.call("prepare", this.id, {
      ...{ url, html, port, site, ports: app.ports(), now: app.now },
      folders: [site ?? folder, ...servers.map(({ entry }) => dirname(entry))],
      isLenient: this.isLenient,
      person: this.personAt(origin),
      name: as ?? this.name,
    });
    if (missingPackages.length > 0) throw notInstalled(missingPackages);
    this.places = await placesOfScripts(browser, scripts, folder, site);
    app.pages.push(this);
    if (!options.isReload)
      this.#firstExchange = Math.max(...app.wire.events.map(({ exchange }) => exchange)) + 1;
    beforeScripts?.();
    await this.call("run");
    await app.settle();
    return this;
  }

  protected personAt(origin: string): string {
    return `${this.name} ${origin}`;
  }

  async close(): Promise<void> {
    this.app.timeline.note("closes the page", this.name);
    await this.call("close");
    await this.app.settle();
  }

  /** What a person sees. */
  text(): Promise<string> {
    return this.call("text");
  }

  /** How many elements match a CSS selector. Only for markup that the check itself sent. */
  count(selector: string): Promise<number> {
    return this.call("count", selector);
  }

  /** The text in an element of the given markup, or undefined if the page has no such element. */
  textOf(selector: string): Promise<string | null | undefined> {
    return this.call("textOf", selector);
  }

  /** What this page's script has sent and been sent. */
  traffic(): WireEvent[] {
    return this.app.wire.events.filter(
      ({ lane, fate, exchange }) =>
        lane === this.name && fate !== "held" && exchange >= this.#firstExchange,
    );
  }

  observe(): Promise<PageObservations> {
    return this.call("observe");
  }

  /** The first error in the page's console, with its line. One that was thrown comes first. */
  async firstError(): Promise<string | undefined> {
    const { errors } = await this.observe();
    const error = errors.find(({ thrown }) => thrown) ?? errors[0];
    if (!error) return undefined;
    return `In ${this.name}: ${showThrown(error.message, innermost(this.places, error.stack))}`;
  }

  async #download(port: number, origin: string, path: string, posts?: string) {
    const lane = request(`http://127.0.0.1:${port}`);
    const asking = posts === undefined ? lane.get(path) : lane.post(path).type("form").send(posts);
    const reply = await this.app.reply(asking.redirects(5).responseType("blob"));
    if (reply.status !== 200 || reply.type !== "text/html") {
      const mistake = reply.status >= 500 ? "valid-request-500" : "page-missing";
      const got = `${reply.status} ${reply.type}`;
      fail({ mistake, tried: `GET ${path}`, expected: "a page", got, diagram: "" });
    }
    const url = origin + (reply.redirects.at(-1)?.replace(/^\w+:\/\/[^/]+/, "") ?? path);
    return { url, html: decodeText(reply.body) };
  }

  async call<Name extends keyof BrowserHost>(
    method: Name,
    ...args: ArgsOf<Name>
  ): Promise<Awaited<ReturnType<BrowserHost[Name]>>> {
    const browser = await this.app.useBrowser();
    return Reflect.apply(browser.call, browser, [method, this.id, ...args]);
  }
}
