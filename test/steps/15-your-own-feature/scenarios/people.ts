// Step 15's chat, and the people who use it by its protocol.
import { join } from "node:path";
import request from "supertest";
import type { DirectMessage } from "../../../../shared/chat/calls/direct.ts";
import { whyNoSqlite } from "../../../../shared/chat/service/libsql.ts";
import { askNode } from "../../../../shared/checker/run/node-start.ts";
import {
  type App,
  Cannot,
  type Check,
  fail,
  type MistakeId,
  openSocket,
} from "../../../../shared/checker/scenarios/kit.ts";
import { ERROR_PATH } from "./watching.ts";

export const PASSWORD = "a long password";
export const MODERATOR_CODE = "the first moderator's code";

export async function startChat(check: Check): Promise<App> {
  const reason = whyNoSqlite();
  if (reason) throw new Cannot(reason);
  return check.start({
    entry: join(import.meta.dirname, "watched-server.ts"),
    learner: check.subject.folder,
    env: { PASSWORD_COST: "1", LOG_CALLS: "0", RATE_LIMIT: "0", MODERATOR_CODE },
    crashMeans: (message) =>
      /SqliteError|SQLITE_/.test(message) && !check.app?.url ? "migration-fails" : undefined,
  });
}

export async function chatStarts(check: Check): Promise<void> {
  await startChat(check);
  check.run.restOfStart = askNode(check.run);
}

/** The story is told in `app.tried`. A diagram would be mostly the rest of the chat's traffic. */
export function need(holds: unknown, mistake: MistakeId, expected: string, got: string): void {
  if (!holds) fail({ mistake, expected, got, diagram: "" });
}

export const inJson = (value: unknown): string => JSON.stringify(value)?.slice(0, 300) ?? "nothing";

export interface Reply {
  status: number;
  text: string;
  body: unknown;
}

/** Why a right call failed. It also fetches what the server threw, for the failure to show. */
export async function causeOfFailure(app: App, { status, text }: Reply): Promise<MistakeId> {
  if (status === 404 && text.includes("does not have that method")) return "method-missing";
  if (status === 403 && text.includes("not allowed to do that")) return "permission-missing";
  if (status < 500) return "right-call-refused";
  await app.reply(request(app.url).get(ERROR_PATH));
  const thrown = (await app.server.observe()).errors.at(-1);
  if (thrown?.message.includes("connection was not free")) return "storage-inside-write";
  return /SqliteError|A query takes/.test(`${thrown?.message} ${thrown?.stack}`)
    ? "direct-sql-fails"
    : "method-throws";
}

export class Person {
  #token?: string;
  #keys = 0;

  constructor(
    readonly app: App,
    readonly name: string,
  ) {}

  async register(): Promise<this> {
    const { body } = await this.ask("register", { name: this.name, password: PASSWORD });
    this.#token = Object(body).token;
    return this;
  }

  get #headers(): Record<string, string> {
    return this.#token ? { Authorization: `Bearer ${this.#token}` } : {};
  }

  /** Makes a call, and gives its reply, whatever that is. */
  ask(method: string, params: object = {}): Promise<Reply> {
    const { app } = this;
    return app.reply(request(app.url).post(`/call/${method}`).set(this.#headers).send(params));
  }

  /** Makes a call that must succeed, and gives its result. `ifRefused` outranks the usual causes. */
  async call(method: string, params: object = {}, ifRefused?: MistakeId): Promise<unknown> {
    const reply = await this.ask(method, params);
    if (reply.status === 200) return reply.body;
    const usual = await causeOfFailure(this.app, reply);
    const got = `${reply.status} ${reply.text}`;
    need(false, ifRefused ?? usual, `that ${this.name}'s call of ${method} succeeds`, got);
  }

  /** Each message gets a key of its own, unless one is given. */
  async send(to: string, message: string, key?: string, ifRefused?: MistakeId) {
    const params = { to, message, key: key ?? `${this.name} ${++this.#keys}` };
    return (await this.call("send-direct", params, ifRefused)) as DirectMessage;
  }

  async list(): Promise<DirectMessage[]> {
    const list = await this.call("direct-messages");
    need(Array.isArray(list), "list-not-given", "a list of direct messages", inJson(list));
    return list as DirectMessage[];
  }

  async texts(): Promise<string[]> {
    return (await this.list()).map((each) => Object(each).message);
  }

  async unread(): Promise<number> {
    const count = await this.call("unread-direct");
    need(typeof count === "number", "unread-not-a-number", "a number", inJson(count));
    return count as number;
  }

  /** Opens a socket. `heard` gives the params of each notification of one name. */
  async listen(name = this.name) {
    const socket = await openSocket(this.app, name, undefined, this.#headers);
    const heard = (method: string): unknown[] =>
      socket
        .received()
        .map((text) => JSON.parse(text))
        .flatMap((frame) => (frame.method === method ? [frame.params] : []));
    return { ...socket, name, heard };
  }
}

export const register = (app: App, ...names: string[]): Promise<Person[]> =>
  Promise.all(names.map((name) => new Person(app, name).register()));

export async function registerModerator(app: App): Promise<Person> {
  const [moderator] = await register(app, "the moderator");
  await moderator.call("become-moderator", { code: MODERATOR_CODE });
  return moderator;
}

export async function refusesGuest(app: App, method: string, params = {}): Promise<void> {
  app.tried = `A guest calls ${method}.`;
  const { status, text } = await new Person(app, "a guest").ask(method, params);
  need(status === 401, "guest-not-refused", "401, unauthenticated", `${status} ${text}`);
}
