import { createHash, randomUUID } from "node:crypto";
import { CallError, isTemporary } from "../calls/call-error.ts";
import { MAX_BODY_BYTES, MAX_MESSAGE_LENGTH } from "../limits.ts";
import type { AccountStore } from "./account-store.ts";
import { MAX_KEY_LENGTH } from "./chat-methods.ts";
import type { JobStore } from "./job-store.ts";
import { invalid, optional, type Rule, text } from "./params.ts";
import type { Caller, Service } from "./service.ts";

const MAX_WAITING = 20;
const MAX_SECONDS = 7 * 24 * 60 * 60;

/** The data of a "send-later" job. Jobs outlive the program, so only ever add to it. */
interface Later {
  accountId: string;
  room: string;
  message: string;
  /** An older job has none. */
  jobId?: string;
}

const seconds: Rule<number> = (value, name) => {
  if (typeof value === "number" && value >= 1 && value <= MAX_SECONDS) return value;
  throw invalid(`"${name}" must be a number from 1 to ${MAX_SECONDS}, which is a week.`);
};

export function accountIdOf({ accountId }: Caller): string {
  if (accountId === undefined) throw new CallError("unauthenticated", "Sign in first.");
  return accountId;
}

/** Adds the methods that queue a message and list jobs. Gives the function that sends one. */
export function addSendLater(service: Service, accounts: AccountStore, jobs: JobStore) {
  const room: Rule<string> = (value, name) => service.roomRule(value, name);
  const key = optional(text(MAX_KEY_LENGTH));
  const rules = { message: text(MAX_MESSAGE_LENGTH), seconds, key, room };

  service.method("send-later", rules, async ({ message, seconds, key, room }, caller) => {
    const accountId = accountIdOf(caller);
    // A repeated call makes the same id, and so neither a second job nor a second message.
    const unique = JSON.stringify([accountId, room, key ?? randomUUID()]);
    const id = createHash("sha256").update(unique).digest("base64url");
    const data: Later = { accountId, room, message, jobId: id };
    const [runAt, owner] = [Date.now() + seconds * 1000, { id: accountId, limit: MAX_WAITING }];
    if (await jobs.add({ id, kind: "send-later", data, runAt, owner })) return { id };
    throw new CallError("conflict", `At most ${MAX_WAITING} of your messages can wait at once.`);
  });

  service.method("waiting-messages", {}, async (_params, caller) =>
    (await jobs.waitingFor(accountIdOf(caller))).map(({ id, data, runAt }) => {
      const { room, message } = data as Later;
      return { id, room, message, sendAt: new Date(runAt).toISOString() };
    }),
  );

  service.method("refused-messages", {}, async (_params, caller) =>
    (await jobs.failedFor(accountIdOf(caller))).map(({ id, data, error }) => {
      const { room, message } = data as Later;
      return { id, room, message, reason: reasonIn(error) };
    }),
  );

  service.method("dismiss-refused", { id: text(MAX_BODY_BYTES) }, ({ id }, caller) =>
    jobs.dismiss(accountIdOf(caller), id),
  );

  // A job's data is left out, since it can hold a private room's message.
  service.method("failed-jobs", {}, async () =>
    (await jobs.failed()).map(({ id, kind, attempts, error }) => ({ id, kind, attempts, error })),
  );

  // It goes through the whole chain, so it has the rights that its author has now.
  return async function send(data: unknown, key?: string): Promise<void> {
    const { accountId, room, message, jobId } = data as Later;
    const account = await accounts.findAccount(accountId);
    const caller: Caller = { transport: "job", id: `job ${accountId}`, address: "", accountId };
    const params = { user: account?.name, message, room, key };
    try {
      await service.call({ method: "send-message", params, caller });
    } catch (error) {
      // No retry can help, so the job ends here. The worker's `retry` then finds nothing to do.
      const waiting = isRefusal(error) ? await jobs.waitingFor(accountId) : [];
      const job = waiting.find(({ id }) => id === jobId);
      if (job) await jobs.giveUp(job, String(error));
      throw error;
    }
  };
}

function isRefusal(error: unknown): boolean {
  return error instanceof CallError && error.code !== "internal" && !isTemporary(error);
}

/** Only a `CallError` is written for people. A bug's own words could give secrets away. */
function reasonIn(error: string | null): string {
  return /^CallError: (.+)/.exec(error ?? "")?.[1] ?? "The server could not send it.";
}
