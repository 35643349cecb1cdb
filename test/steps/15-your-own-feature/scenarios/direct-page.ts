import type { Pressed } from "../../../../shared/checker/browser/hands.ts";
import { type App, Page } from "../../../../shared/checker/scenarios/kit.ts";
import { boxNamed, buttonNamed } from "../../../../shared/checker/subject/page-use.ts";
import { inJson, need, PASSWORD } from "./people.ts";

/** Step 15's page, used as a person would. The given markup says where things are. */
export class DirectPage extends Page {
  /** Opens the page, signs in as `account`, and opens the dialog. */
  static async of(app: App, account: string, tab = account): Promise<DirectPage> {
    const page = await new DirectPage(app, tab).open("websocket");
    const isThere = await page.count("#direct-dialog");
    const thrown = (await page.observe()).errors.find((error) => error.thrown);
    if (thrown) app.tried = "A guest opens the page.";
    const mistake = /CallError: Sign in/.test(`${thrown?.message}`)
      ? "called-as-guest"
      : "page-error";
    need(!thrown, mistake, "a page that runs", "Its script stopped at an error.");
    need(isThere === 1, "panel-missing", "one Direct button", `The page has ${isThere}.`);
    await page.signIn(account);
    return page;
  }

  async signIn(account: string): Promise<void> {
    await this.press("^Sign in$");
    await this.call("fill", boxNamed("^Account$"), account);
    await this.call("fill", boxNamed("^Password$"), PASSWORD);
    // The button that opened the dialog has the same name, and comes first.
    const { buttons } = await this.call("controls");
    const submit = buttons.findLast(({ label }) => label === "Sign in");
    if (submit) await this.call("pressAt", submit);
    await this.app.settle();
    await this.press("^Direct");
  }

  async press(name: string): Promise<Pressed | undefined> {
    await this.app.tick();
    const pressed = await this.call("pressAt", { at: buttonNamed(name), label: name });
    await this.app.settle();
    return pressed;
  }

  /** Leaves alone a box that already says so. */
  async fill(to: string, message: string): Promise<void> {
    for (const [label, text] of Object.entries({ "^To$": to, "^Direct message$": message })) {
      const box = boxNamed(label);
      if ((await this.call("valueAt", box)) !== text) await this.call("fill", box, text);
    }
  }

  async submit(): Promise<void> {
    const pressed = await this.press("^Send privately$");
    const got = "Pressing the button makes the browser load the page again.";
    need(!pressed?.leadsTo, "form-reloads-page", "that the page stays", got);
  }

  async send(to: string, message: string): Promise<void> {
    await this.fill(to, message);
    await this.submit();
  }

  typed(): Promise<string | undefined> {
    return this.call("valueAt", boxNamed("^Direct message$"));
  }

  async #textAt(selector: string): Promise<string> {
    return ((await this.textOf(selector)) ?? "").replace(/\s+/g, " ").trim();
  }
  problem = (): Promise<string> => this.#textAt("#direct-problem");
  unread = (): Promise<string> => this.#textAt("#direct-unread");

  /** The text of each item in the list. */
  async items(): Promise<string[]> {
    const items = [];
    for (let i = await this.count("#direct-list > *"); i > 0; i--) {
      items.unshift(await this.#textAt(`#direct-list > :nth-child(${i})`));
    }
    return items;
  }

  /** The list must come to show just these texts, in this order. */
  async mustShow(texts: string[], ifMissing: string): Promise<void> {
    const isIn = (items: string[]) => (text: string) => items.some((item) => item.includes(text));
    await this.app.until(async () => texts.every(isIn(await this.items())), 2000);
    const items = await this.items();
    const problem = await this.problem();
    const is = (holds: boolean, mistake: string): void =>
      need(
        holds,
        mistake,
        `that ${this.name}'s list has one item for each of ${inJson(texts)}`,
        `${inJson(items)}${problem && `, and the error: ${problem}`}`,
      );
    is(items.length !== texts.length || texts.some(isIn(items)), "item-not-filled");
    is(texts.every(isIn(items)), ifMissing);
    is(items.length === texts.length, "direct-shown-twice");
    is(
      texts.every((text, i) => items[i].includes(text)),
      "shown-out-of-order",
    );
  }

  async mustCount(count: number, mistake: string): Promise<void> {
    const wanted = count === 0 ? "" : `${count}`;
    await this.app.until(async () => (await this.unread()) === wanted, 2000);
    const shown = await this.unread();
    const expected = `that ${this.name}'s count is "${wanted}"`;
    need(shown === wanted, mistake, expected, `"${shown}"`);
  }

  /** Breaks the line, does `meanwhile`, and waits until the page is back. */
  async away(meanwhile: () => Promise<unknown>): Promise<void> {
    const { app, name } = this;
    const tunnel = app.wire.hold(({ lane, kind }) => lane === name && kind === "request");
    app.wire.cut(name);
    await app.settle();
    await meanwhile();
    tunnel.release();
    await this.comesBack();
  }

  async comesBack(): Promise<void> {
    await this.app.until(() => this.count("#connection[data-state=connected]"), 35_000);
  }
}
