import { once } from "node:events";
import { connect } from "node:net";
import { Cannot } from "../../checker/cannot.ts";
import { USUAL_PORT } from "../../checker/subject/given.ts";
import type { Entrance, Wire } from "../../wire/wire.ts";

const PORTS_TO_TRY = 100;

/**
 * Opens the port that people use: `PORT`, or else the first free one from 3000. A second server
 * gets the first free one `after` the first server's.
 */
export async function openPublicPort(
  wire: Wire,
  entrance: Entrance,
  after?: number,
): Promise<number> {
  const { HOST } = process.env;
  const PORT = after && process.env.PORT !== "0" ? undefined : process.env.PORT;
  const first = PORT ? Number(PORT) : after ? after + 1 : USUAL_PORT;
  if (PORT && !(/^\s*\d+\s*$/.test(PORT) && first <= 65535)) {
    throw new Cannot(`PORT must be a number from 0 to 65535. It is "${PORT}".`);
  }
  for (let port = first; port < first + (PORT ? 1 : PORTS_TO_TRY); port++) {
    // Windows and macOS let us share a port with a program that listens on every address, and
    // `localhost` could then lead to that program.
    if (port > 0 && (await answers(port))) continue;
    try {
      const opened = await wire.listen({ ...entrance, port, host: HOST || undefined });
      if (port !== first) console.log(`Port ${first} is taken, so this uses ${opened}.`);
      return opened;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "EADDRINUSE" || (code === "EACCES" && !PORT)) continue;
      throw new Cannot(`Cannot listen there: ${message}\nChange or unset HOST and PORT.`);
    }
  }
  const taken = PORT ? `Port ${first} is` : `All ${PORTS_TO_TRY} ports from ${first} are`;
  throw new Cannot(`${taken} taken. Stop the other program, or set PORT to a free number.`);
}

async function answers(port: number): Promise<boolean> {
  const socket = connect({ port, host: "localhost" });
  const connected = once(socket, "connect", { signal: AbortSignal.timeout(300) });
  const answered = await connected.then(Boolean, () => false);
  socket.on("error", () => {}).destroy();
  return answered;
}
