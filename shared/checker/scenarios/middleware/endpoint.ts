// Steps 6 and 7 are one app, so they share the checks in this folder.
import request from "supertest";
import type { Blame } from "../../finding.ts";
import type { Observations } from "../../server/probes.ts";
import type { Trace } from "../../server/traces.ts";
import { type App, beginPost, fail, start } from "../kit.ts";

export const FORM = "application/x-www-form-urlencoded";
export const JSON_TYPE = "application/json";

export interface Question {
  body?: string;
  /** The X-Username header, or null to send none. */
  username?: string | null;
  type?: string;
}

/** A reply, with the way that its request took through Express. */
export interface Answer {
  status: number;
  type: string;
  text: string;
  trace: Trace;
  errors: Observations["errors"];
}

const NO_TRACE = { layers: [], added: {} } as Trace;

/** The learner's route. It is found once, so that a wrong address fails only one check. */
export class Endpoint {
  path = "/";
  type: string;
  app: App;
  #firstAnswers = new Map<string, Answer>();

  /** `types` are the content types to try. With `secret`, no failure shows a request's headers. */
  constructor(
    private readonly types: string[],
    private readonly secret = false,
  ) {
    this.type = types[0];
  }

  /** A new server, which has seen no request. */
  async start(): Promise<this> {
    this.app = await start();
    return this;
  }

  async ask(question: Question = {}): Promise<Answer> {
    return this.#traced(await this.app.reply(this.post(question)));
  }

  /** As `ask`, for a request that is correct. The check fails unless it succeeds. */
  async askWell(question: Question = {}, refused = "valid-request-refused") {
    const reply = await this.ask(question);
    if (reply.status >= 300) {
      fail({
        mistake: reply.status >= 500 ? "valid-request-500" : refused,
        expected: "status 200",
      });
    }
    return reply;
  }

  /** As `askWell`, of a new server. Starting one takes time, so each answer is remembered. */
  async askFirst(question: Question = {}, refused?: string): Promise<Answer> {
    const key = this.#keyOf(question);
    if (!this.#firstAnswers.has(key)) {
      await this.start();
      this.#firstAnswers.set(key, await this.askWell(question, refused));
    }
    return this.#firstAnswers.get(key);
  }

  /** Ends the check. It asks a new server again, since a failure shows its own check's last request. */
  async failOn(question: Question, finding: Blame): Promise<never> {
    await this.start();
    await this.app.outcome(this.post(question));
    fail(finding);
  }

  post(question: Question = {}) {
    const { body = '["Bees"]' } = question;
    return request(this.app.url)
      .post(this.path)
      .set(this.#headers(question))
      .send(body)
      .buffer(true)
      .parse(asText);
  }

  /** Sends the headers alone, so that the check decides when each part of the body arrives. */
  begin(question: Question & { body: string; size?: number }) {
    const length = question.size ?? Buffer.byteLength(question.body);
    // On a connection that stays open, as curl's does, a body still ends after an early refusal.
    const headers = { "Content-Length": length, Connection: "keep-alive" };
    return beginPost(this.app, this.path, { ...this.#headers(question), ...headers });
  }

  /** Looks for an address and a content type that get a success, and keeps them. */
  async find(): Promise<boolean> {
    const { postRoutes, mountPaths } = await this.app.server.observe();
    const paths = ["", ...mountPaths].flatMap((mount) =>
      ["/", ...postRoutes].map((route) => `${mount}/${route}`.replace(/\/+/g, "/")),
    );
    const usable = new Set(paths.filter((path) => /^[\w/.~-]+$/.test(path)));
    let succeeded: [string, string] | undefined;
    for (this.path of usable) {
      for (this.type of this.types) {
        const outcome = await this.app.outcome(this.post()).catch(() => undefined);
        const reply = outcome?.status === "fulfilled" ? outcome.value : undefined;
        if (reply?.ok) this.#firstAnswers.set(this.#keyOf({}), await this.#traced(reply));
        if (reply?.ok && reply.text.includes("Bees")) return true;
        if (reply?.ok) succeeded ??= [this.path, this.type];
        const { exit } = this.app.server.process;
        if (exit?.kind === "stuck" || exit?.kind === "frozen") return false;
        await this.start();
      }
    }
    const route = [...usable].find((path) => postRoutes.some((each) => path.endsWith(each)));
    [this.path, this.type] = succeeded ?? [route ?? "/", this.types[0]];
    return succeeded !== undefined;
  }

  async #traced({ status, type, text = "" }: request.Response): Promise<Answer> {
    const { traces, errors } = await this.app.server.observe();
    return { status, type, text, trace: traces.at(-1) ?? NO_TRACE, errors };
  }

  #keyOf({ body = '["Bees"]', username = "Ahmed", type = this.type }: Question): string {
    return JSON.stringify([this.path, body, username, type]);
  }

  #headers({ body = '["Bees"]', username = "Ahmed", type = this.type }: Question) {
    const from = username === null ? "no X-Username" : `X-Username: ${username}`;
    const words = `POST ${this.path} with ${from} and ${body ? `the body ${body.slice(0, 60)}` : "an empty body"}`;
    this.app.tried = this.secret ? words : undefined;
    return { "Content-Type": type, ...(username !== null && { "X-Username": username }) };
  }
}

/** Keeps a reply as text, even one that calls itself JSON and is not. */
function asText(res, done) {
  res.text = "";
  res.setEncoding("utf8").on("data", (chunk) => {
    res.text += chunk;
  });
  res.on("end", () => done(null, {}));
}
