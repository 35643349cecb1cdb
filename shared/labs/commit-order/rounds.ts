// Ten senders on two servers, with a listener on each.
import type { Message } from "../../chat/calls/messages.ts";
import type { Sql } from "../../chat/service/database.ts";
import { databaseEnvironment } from "../../checker/process/environment.ts";
import { until } from "../tools/bench.ts";
import { Client } from "../tools/client.ts";
import type { LabServer } from "../tools/lab-server.ts";
import type { Stage } from "../tools/own-code.ts";

export const SENDERS = 10;
const SLOW = "Slow sender";

export interface Size {
  rounds: number;
  /** How long the slow write waits, if the others neither pass it nor wait for its lock. */
  holdMs: number;
}

export interface Count {
  acknowledged: number;
  stored: number;
  /** At both listeners. */
  arrived: number;
}

export interface Counts {
  inTurn: Count;
  together: Count;
  /** The positions of the first round of `together`: the slow one, and what one listener got. */
  firstRound: { slow: number; heard: number[] };
}

/** The messages that a new socket gets, in order. */
async function listenTo(server: LabServer): Promise<Map<string, Message>> {
  const heard = new Map<string, Message>();
  const joined = new Promise((resolve, reject) => {
    const onFrame = ({ command, message }: { command: string; message: Message }): void => {
      if (command === "history") resolve(true);
      if (command === "new-message") heard.set(message.id, message);
    };
    new Client(server.port).connect("/", onFrame).catch(reject);
  });
  await server.expect(joined, "A listener could not join.");
  return heard;
}

/** `database` is the lab's own connection to the tables at `url`. */
export async function sendRounds({ start }: Stage, url: string, database: Sql, size: Size) {
  const env = { ...databaseEnvironment(), DATABASE_URL: url, SLOW };
  const servers = await Promise.all([start(env), start(env)]);
  const listeners = await Promise.all(servers.map(listenTo));
  const hasArrived = ({ id }: Message): boolean => listeners.every((heard) => heard.has(id));
  const send = (sender: number, message: string, user = `Sender ${sender}`) =>
    servers[sender % 2].call<Message>("send-message", { user, message });

  /** One write takes its position, and the other nine begin before it commits. */
  async function round(number: number): Promise<Message[]> {
    const server = servers[number % 2];
    const slow = send(number, "together", SLOW);
    // If this write fails, its server is ended, and the next line says why.
    slow.catch(() => {});
    const pid = await server.says<number>("A write got no position.");

    const passed: Message[] = [];
    const others = Array.from({ length: SENDERS - 1 }, async (_, i) => {
      const message = await send(number + 1 + i, "together");
      passed.push(message);
      return message;
    });
    const commit = async (): Promise<void> => {
      const end = performance.now() + size.holdMs;
      const waiting =
        "SELECT 1 FROM pg_locks WHERE NOT granted AND $1 = ANY(pg_blocking_pids(pid))";
      while (!passed.some(hasArrived) && performance.now() < end) {
        if ((await database.query(waiting, [pid])).length > 0) break;
      }
      server.child.send("commit", () => {});
    };
    return (await Promise.all([Promise.all([slow, ...others]), commit()]))[0];
  }

  async function count(text: string, sent: Message[]): Promise<Count> {
    // News comes in order. So when one more message has arrived, nothing else is on its way.
    const last = await send(0, "the end");
    const arrival = until(() => hasArrived(last));
    await servers[0].expect(arrival, "A message that was sent alone did not arrive.");
    const select = "SELECT count(*) AS stored FROM messages WHERE body = $1";
    const [{ stored }] = await database.query<{ stored: number }>(select, [text]);
    return { acknowledged: sent.length, stored, arrived: sent.filter(hasArrived).length };
  }

  const singles: Message[] = [];
  for (let i = 0; i < size.rounds; i++) singles.push(await send(i % SENDERS, "in turn"));
  const inTurn = await count("in turn", singles);

  const rounds: Message[][] = [];
  for (let i = 0; i < size.rounds; i++) rounds.push(await round(i));
  const together = await count("together", rounds.flat());

  const [first] = rounds;
  const heard = [...listeners[0].values()].filter(({ id }) => first.some((m) => m.id === id));
  const firstRound = { slow: first[0].position, heard: heard.map(({ position }) => position) };
  return { inTurn, together, firstRound } satisfies Counts;
}
