// Kills a server at each point of a write in turn, and looks at what the next server finds.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { History } from "../../chat/calls/messages.ts";
import { Cannot } from "../../checker/cannot.ts";
import { Client } from "../tools/client.ts";
import type { LabServer } from "../tools/lab-server.ts";
import type { Stage } from "../tools/own-code.ts";

const MOST_STATEMENTS = 12;

export interface LastWords {
  /** The statement that would have come next, or "the reply". */
  before: string;
  /** Whether the action that was given to afterCommit had run. */
  announced: boolean;
}

export interface Kill extends LastWords {
  /** How many of a message's three writes the next server found. */
  stored: number;
  /** Whether a reader's cursor leads to the message, once its sender has tried again. */
  delivered: boolean;
}

const written = (server: LabServer): Promise<number[]> =>
  server.expect(new Client(server.port).get("/written"), "The tables could not be read.");

export async function killEverywhere({ folder, start }: Stage): Promise<Kill[]> {
  const lastWords = join(folder, "last-words.json");
  const textOf = (statements: number): string => `Message ${statements}`;
  const doomed = (statements: number) =>
    start({ DOOMED: textOf(statements), STATEMENTS: `${statements}` });

  const kills: Kill[] = [];
  let server = await doomed(1);
  for (let statements = 1; kills.at(-1)?.before !== "the reply"; statements++) {
    if (statements > MOST_STATEMENTS) {
      throw new Cannot(`Storing one message took more than ${MOST_STATEMENTS} statements.`);
    }
    const message = { user: "Ana", message: textOf(statements), key: textOf(statements) };
    const { cursor } = await server.call<History>("history", {});
    const earlier = await written(server);
    await server.call("send-message", message).catch((error) => {
      if (!existsSync(lastWords)) throw error;
    });
    const words: LastWords = JSON.parse(readFileSync(lastWords, "utf8"));
    rmSync(lastWords);

    // This server is doomed too, but by the next message. So it takes the retry.
    server = await doomed(statements + 1);
    const stored = (await written(server)).filter((count, i) => count > earlier[i]).length;
    await server.call("send-message", message);
    const { messages } = await server.call<History>("history", { since: cursor });
    const delivered = messages.some((each) => each.message === message.message);
    kills.push({ ...words, stored, delivered });
  }
  return kills;
}
