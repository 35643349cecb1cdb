// Steps 6 and 7 are one app, so they share the scenarios in this folder.
import request from "supertest";
import type { Observations } from "../../server/probes.ts";
import type { Trace } from "../../server/traces.ts";
import { type App, type Blame, beginPost, type Check, fail } from "../kit.ts";
import { ofGoodRequest } from "./request-causes.ts";

export const FORM = "application/x-www-form-urlencoded";
export const JSON_TYPE = "application/json";
export const BEES = '["Bees"]';

/** What the step asks for to parse the body. */
export type Parser = "hand-written" | "express.json";

/** Where the learner's route is, and a content type that it takes. */
export interface Route {
  parser: Parser;
  path: string;
  type: string;
}

/** What is left out is as in the usual request: Ahmed asks the route about Bees. */
export interface Question {
  path?: string;
  type?: string;
  /** The X-Username header, or null to send none. */
  username?: string | null;
  body?: string;
}

/** A reply, with the way that its request took through Express. */
export type Answer = request.Response & { trace: Trace; errors: Observations["errors"] };

const NO_TRACE: Trace = {
  layers: [],
  added: {},
  body: "unread",
  parsedByLibrary: false,
  waitsForBody: false,
  errorAfterReply: false,
};

/**
 * The learner's route, during one check. After `start`, all requests go to that one server. Before
 * it, each is the first that a new server gets, and a run asks no such question twice.
 */
export class Endpoint {
  readonly path: string;
  #app?: App;
  #latest?: Answer;
  #known = new Map<string, Answer>();

  constructor(
    readonly check: Check,
    readonly route: Route,
  ) {
    this.path = route.path;
  }

  get app(): App {
    if (!this.#app) throw new Error("The endpoint has not been started.");
    return this.#app;
  }

  /** The reply to the last request. */
  get latest(): Answer {
    if (!this.#latest) throw new Error("The endpoint has not been asked.");
    return this.#latest;
  }

  /** A new server, which has seen no request. */
  async start(): Promise<this> {
    this.#app = await this.check.start();
    return this;
  }

  /** To await this would be to wait for ever on a server that never replies. */
  send(question: Question): request.Test {
    const { path, body } = this.#whole(question);
    this.#noteTried(question);
    return request(this.app.url).post(path).set(this.#headers(question)).parse(asText).send(body);
  }

  /** The text of the reply to `send`. To hang up is a way to refuse, and gives none. */
  async textOf(test: PromiseLike<{ text: string }>): Promise<string> {
    const outcome = await this.app.outcome(test);
    if (outcome) return outcome.status === "fulfilled" ? outcome.value.text : "";
    this.check.orElse("a request gets no reply");
    fail({ mistake: "never-replies", expected: "a reply", got: "No reply." });
  }

  /** The outcome of a request that may get no reply. */
  attempt(question: Question = {}): Promise<PromiseSettledResult<request.Response> | undefined> {
    return this.app.outcome(this.send(question));
  }

  /** If no reply will come, the check fails. */
  async ask(question: Question = {}): Promise<Answer> {
    this.#latest = this.#app
      ? await this.traced(await this.#app.reply(this.send(question)))
      : await this.#firstAnswer(this.#whole(question));
    return this.#latest;
  }

  /** As `ask`, for a request that is correct. The check fails unless it succeeds. */
  async askWell(question: Question = {}): Promise<Answer> {
    const answer = await this.ask(question);
    if (answer.status >= 300) fail(ofGoodRequest(answer.status));
    return answer;
  }

  /** Gives `finding`, after asking a new server, since a failure shows its own check's last request. */
  async showing(question: Question, finding: Blame): Promise<Blame> {
    await (await this.start()).attempt(question);
    return finding;
  }

  /** Sends the headers alone, so that the check decides when each part of the body arrives. */
  begin(body: string): ReturnType<typeof beginPost> {
    this.#noteTried({ body });
    // On a connection that stays open, as curl's does, a body still ends after an early refusal.
    const framing = { "Content-Length": Buffer.byteLength(body), Connection: "keep-alive" };
    return beginPost(this.app, this.path, { ...this.#headers({}), ...framing });
  }

  /** Takes `answer` as what a new server would say, which saves starting one. */
  remember(question: Question, answer: Answer): void {
    this.#known.set(JSON.stringify(this.#whole(question)), answer);
  }

  async traced(reply: request.Response): Promise<Answer> {
    const { traces, errors } = await this.app.server.observe();
    return Object.assign(reply, { trace: traces.at(-1) ?? NO_TRACE, errors });
  }

  async #firstAnswer(question: Question): Promise<Answer> {
    const { check, route } = this;
    const appBefore = check.app;
    const known = this.#known.get(JSON.stringify(question));
    const answer = known ?? (await check.once(askNewServer, route, question));
    // A refusal ends most checks, and a failure shows its own check's last request.
    const isStale = answer.status >= 300 && check.app === appBefore;
    return isStale ? askNewServer(check, route, question) : answer;
  }

  #whole(question: Question): Required<Question> {
    const { path = this.path, type = this.route.type, username = "Ahmed", body = BEES } = question;
    return { path, type, username, body };
  }

  #headers(question: Question): Record<string, string> {
    const { type, username } = this.#whole(question);
    return { "Content-Type": type, ...(username !== null && { "X-Username": username }) };
  }

  /** The content type is the answer to step 7's puzzle, so no failure there shows the true curl. */
  #noteTried(question: Question): void {
    const { path, type, username, body } = this.#whole(question);
    const from = username === null ? "no X-Username" : `X-Username: ${username}`;
    const words = `POST ${path} with ${from} and ${body ? `the body ${body.slice(0, 60)}` : "an empty body"}`;
    const address = `http://localhost:${this.check.subject.servers[0].port}`;
    const oldCommand = `curl -X POST --data '${body}' -H "${from}" \\\n  ${address}`;
    const shown = type === FORM ? oldCommand : words;
    this.app.tried = this.route.parser === "express.json" ? shown : undefined;
  }
}

async function askNewServer(check: Check, route: Route, question: Question): Promise<Answer> {
  return (await new Endpoint(check, route).start()).ask(question);
}

/** Keeps a reply as text, even one that calls itself JSON and is not. */
function asText(res: request.Response, done: (error: null, body: object) => void): void {
  res.text = "";
  res.setEncoding("utf8").on("data", (chunk: string) => {
    res.text += chunk;
  });
  res.on("end", () => done(null, {}));
}
