// The page at /_step. Its parts are made here, and the browser only puts them in their places.
import { existsSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import type { connection } from "websocket";
import { jsonIn } from "../../chat/socket-server.ts";
import { readText } from "../../chat/text-file.ts";
import { ROOT } from "../../checker/paths.ts";
import { allSteps, type Step } from "../../checker/steps.ts";
import { send, sendOwnPage } from "../../wire/inspector/assets.ts";
import type { Guide } from "../../wire/inspector/inspector.ts";
import { html, Markup, unwrapped } from "../report/markup.ts";
import { forOwnShell } from "../show/pasteable.ts";
import { helpFor } from "../work/help.ts";
import { countHint, hintsGivenIn } from "../work/hints-given.ts";
import { readingPage, type Setting, stepPage } from "./frame.ts";
import { DOCUMENT } from "./markdown.ts";
import type { Order, Tab, Update } from "./protocol.ts";
import { Questions } from "./questions.ts";
import { type Checked, verdictParts } from "./verdict.ts";
import { comparePart, stepsPart } from "./way-on.ts";

/** A hint may be taken in another terminal, and a file saved, with no word to this page. */
const LOOK_EVERY_MS = 1000;

/** What the page needs of `npm run step`. */
export interface Session {
  now(): Checked & { port: number };
  people(): Promise<Setting["people"]>;
  moveTo(step: Step): void;
}

type Parts = Record<string, Markup>;

const beside = (name: string): URL => new URL(name, import.meta.url);

/** The command in the step's curl.sh, or else its lesson's. */
function curlPart({ folder }: Step, port: number): Markup {
  const file = ["curl.sh", "README.md"].map((name) => join(folder, name)).find(existsSync);
  const [command] = /^curl (.*\\\n)*.*/m.exec(file ? readText(file) : "") ?? [""];
  const tried = command.replaceAll("localhost:3000", `localhost:${port}`);
  return html`<p>This step has no page. Send a request from a second terminal, and see it below.</p>
${unwrapped(forOwnShell(tried))}`;
}

/** A part that cannot be made says why, and the others are still shown. */
function orProblem(id: string, make: () => Markup | Parts): Parts {
  try {
    const made = make();
    return made instanceof Markup ? { [id]: made } : made;
  } catch (error) {
    return { [id]: html`<p class="finding failed">${Object(error).message}</p>` };
  }
}

export class StepGuide implements Guide {
  #looks = new Set<() => void>();
  #questions?: Questions;

  constructor(private readonly session: Session) {}

  /** Call this when the session knows something new. */
  refresh(): void {
    for (const look of this.#looks) look();
  }

  async send(res: ServerResponse, path: string, key: string): Promise<void> {
    const styles = ["prose.css", "step.css", "findings.css"].map(beside);
    const name = path.slice(1);
    if (DOCUMENT.test(name) && existsSync(join(ROOT, name)))
      return sendOwnPage(res, { html: readingPage(name), styles });
    if (name) return send(res, 404, "text/plain", "The step's page is at /_step.\n");
    const [{ step, isSolution }, people] = [this.session.now(), await this.session.people()];
    return sendOwnPage(res, {
      html: stepPage({ step, isSolution, people, traffic: `/_wire?${key}` }),
      styles,
      script: beside("browser/step-page.ts"),
      key,
      allows: [
        `connect-src ws://${res.req.headers.host}/_step/news`,
        `frame-src 'self' ${people.map(({ origin }) => origin).join(" ")}`,
        "trusted-types parts",
      ],
    });
  }

  join(socket: connection): void {
    let tab: Tab = "lesson";
    let sent: Update["parts"] = {};
    const look = (): void => {
      if (socket.socket.writableLength > 0) return;
      const all = Object.entries(this.#parts(tab)).map(([id, { source }]) => [id, source]);
      const parts = Object.fromEntries(all.filter(([id, source]) => sent[id] !== source));
      sent = Object.fromEntries(all);
      const update: Update = { step: this.session.now().step.number, parts };
      if (Object.keys(parts).length > 0) socket.sendUTF(JSON.stringify(update));
    };
    const timer = setInterval(look, LOOK_EVERY_MS);
    this.#looks.add(look);
    socket.on("message", async (message) => {
      const order: Order = Object(jsonIn(message));
      if (order.command === "open") tab = order.tab;
      // What stands in the way of an order is shown by the next look.
      else await this.#obey(order).catch(() => {});
      this.refresh();
    });
    socket.once("close", () => {
      clearInterval(timer);
      this.#looks.delete(look);
    });
    look();
  }

  #questionsOf(step: Step): Questions {
    if (this.#questions?.step !== step) this.#questions = new Questions(step);
    return this.#questions;
  }

  async #obey(order: Order): Promise<void> {
    const { step, verdict, isSolution } = this.session.now();
    const next = order.command === "go" && allSteps().find(({ number }) => number === order.step);
    if (next) this.session.moveTo(next);
    else if (isSolution) return;
    else if (order.command !== "hint") this.#questionsOf(step).obey(order);
    else if (verdict)
      countHint(hintsGivenIn(step), helpFor(step, verdict, hintsGivenIn(step)).about);
  }

  #parts(tab: Tab): Parts {
    const now = this.session.now();
    const { step, verdict, port } = now;
    return {
      ...orProblem("curl", () => curlPart(step, port)),
      ...orProblem("under-0", () => verdictParts(now)),
      ...(tab === "questions" &&
        orProblem("tab-questions", () => this.#questionsOf(step).markup())),
      ...(tab === "compare" &&
        orProblem("tab-compare", () => comparePart(step, verdict?.passed ?? false))),
      ...(tab === "steps" && orProblem("tab-steps", () => stepsPart(step))),
    };
  }
}
