import { freshScreen, isScreen, paint } from "../../terminal/text.ts";

/** The learner pressed q. */
export class Stopped extends Error {}

/** A talk with the learner by single keys. */
export class Dialog {
  #onKey?: (key: string) => void;
  #lastNote?: string;
  #endsInPrompt = false;
  #isStopped = false;

  /** `show` runs whatever prints, for a command that holds its other output back meanwhile. */
  constructor(private readonly show = (print: () => void): void => print()) {}

  press(key: string): void {
    this.#onKey?.(key);
  }

  /** As if q were pressed, now and at every later question. */
  stop(): void {
    this.#isStopped = true;
    this.press("q");
  }

  /** What was on the screen can still be scrolled back to. */
  begin(text: string): void {
    this.#lastNote = undefined;
    this.show(isScreen() ? freshScreen : console.log);
    this.show(() => console.log(text));
  }

  say(text: string): void {
    this.#endsInPrompt = false;
    this.show(() => console.log(`\n${text}`));
  }

  /** Says what a key did. On a screen it takes the prompt's place, to leave room for the answer. */
  echo(text: string): void {
    const isReplacing = isScreen() && this.#endsInPrompt;
    this.#endsInPrompt = false;
    this.show(() => console.log(`${isReplacing ? "\x1b[2A\x1b[J" : ""}${text}`));
  }

  /** For news from outside, which an editor that saves at every word would repeat. */
  note(text: string): void {
    if (text !== this.#lastNote) this.say(text);
    this.#lastNote = text;
  }

  /**
   * Waits for a key. `labels` says what each does: a letter, `space`, or digits such as `1-3`.
   * Enter does nothing, since many press it after a number and would skip what they should read.
   */
  async ask(labels: Record<string, string>): Promise<string> {
    const pressed = await this.#prompt({ ...labels, q: "stop" });
    if (pressed === "q") throw new Stopped();
    return pressed === " " ? "space" : pressed;
  }

  /** For the very end, where q can do no more than space does. */
  async pause(label: string): Promise<void> {
    await this.#prompt({ space: label });
  }

  #prompt(labels: Record<string, string>): Promise<string> {
    if (this.#isStopped) return Promise.resolve("q");
    const all = Object.entries(labels);
    this.say(`Press:  ${all.map(([key, label]) => `${paint("bold", key)} ${label}`).join("   ")}`);
    this.#endsInPrompt = true;
    const offered = all.map(([key]) => (key === "space" ? " " : key)).join("");
    return new Promise((resolve) => {
      this.#onKey = (key) => new RegExp(`^[${offered}q]$`).test(key) && resolve(key);
    });
  }
}
