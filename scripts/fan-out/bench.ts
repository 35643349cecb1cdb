// Runs step 10's solution beside ws and Socket.IO, and prints the tables of docs/fan-out.md.
//
// Each server has a process, and none compresses. Step 10 runs with no log and no rate limit, and
// its frames are the longest, since they carry an id, a time and a cursor. The clients are plain
// sockets in this process. They give no name, so there are no presence patches.
//
// A burst is one frame that asks for 1 or 10 messages. The next starts when every client has all of
// this one, so single messages are never written together, and the delay is nearly a whole burst's.
// A single message needs one write for each client, which is over 80% of step 10's busy time.
//
// The servers take turns, and "Times Socket.IO" compares rounds of the same turn. CPU is user and
// system time. Memory is the growth from a tenth of the clients to all, after garbage collection
// and before any message. "Heap" includes buffers, and "Resident" is rough for 500 clients. The
// kernel's socket buffers are in neither.
import { createRequire } from "node:module";
import { cpus, loadavg } from "node:os";
import { Cannot } from "../../shared/checker/cannot.ts";
import { CHAT, Contender, type Round } from "../../shared/labs/fan-out/contender.ts";
import type { Dialect } from "../../shared/labs/fan-out/crowd.ts";

const SIZES = [500, 5000];
const BURSTS = [1, 10];
const ROUNDS = 7;
const ROUND_MS = 300;
const WARM_UP_MS = 1000;

const WS: Dialect = { path: "/", joined: "joined", publish: (all) => JSON.stringify(all) };
const SOCKET_IO: Dialect = {
  path: "/socket.io/?EIO=4&transport=websocket",
  joined: '"joined"',
  // "0" opens and is answered by asking for the main namespace. "2" is a ping.
  answer: (frame) => ({ 0: "40", 2: "3" })[frame[0]],
  publish: (all) => `42${JSON.stringify(["publish", all])}`,
};
const SERVERS: [string, string, Dialect][] = [
  ["Step 10", "../../solutions/10-rooms-and-presence/server.ts", CHAT],
  ["ws", "ws-server.ts", WS],
  ["Socket.IO", "socket-io-server.ts", SOCKET_IO],
];

const middle = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const row = (...cells: (string | number)[]): string => `| ${cells.join(" | ")} |`;
const head = (...names: string[]): string[] => [row(...names), row(...names.map(() => "---"))];
const whole = (value: number): string => Math.round(value).toLocaleString("en-US");

async function memoryRows(contenders: Contender[], size: number): Promise<string[]> {
  const rows: string[] = [];
  for (const [i, contender] of contenders.entries()) {
    // The first clients also pay for code that is compiled once.
    const first = size / 10;
    await contender.crowd.grow(first);
    const before = await contender.usage("after-gc");
    await contender.crowd.grow(size);
    const after = await contender.usage("after-gc");
    const each = (key: "heapBytes" | "residentBytes"): string =>
      ((after[key] - before[key]) / (size - first) / 1024).toFixed(1);
    rows.push(row(whole(size), SERVERS[i][0], each("heapBytes"), each("residentBytes")));
  }
  return rows;
}

async function speedRows(contenders: Contender[], size: number, burst: number): Promise<string[]> {
  const rounds: Round[][] = contenders.map(() => []);
  for (const contender of contenders) await contender.round(burst, WARM_UP_MS);
  // They take turns, and each starts in its turn, so that a busy moment is shared between them.
  for (let round = 0; round < ROUNDS; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const i = (round + turn) % contenders.length;
      rounds[i].push(await contenders[i].round(burst, ROUND_MS));
    }
  }
  const socketIo = rounds[rounds.length - 1];
  return rounds.map((own, i) => {
    const median = (key: keyof Round): number => middle(own.map((round) => round[key]));
    const ratios = own.map(({ perSecond }, round) => perSecond / socketIo[round].perSecond);
    const [usual, least, most] = [middle(ratios), Math.min(...ratios), Math.max(...ratios)];
    const range = own === socketIo ? "" : ` (${least.toFixed(1)}–${most.toFixed(1)})`;
    return row(
      ...[whole(size), burst, SERVERS[i][0], whole(median("perSecond")), usual.toFixed(2) + range],
      ...[median("cpuMicroseconds").toFixed(1), median("p99Ms").toFixed(1)],
    );
  });
}

function versionOf(name: string): string {
  try {
    return `${name} ${createRequire(import.meta.url)(`${name}/package.json`).version}`;
  } catch {
    throw new Cannot(`The benchmark needs ${name}. Run: npm install --include=dev`);
  }
}

async function main(): Promise<void> {
  const versions = [`Node ${process.versions.node}`, ...["ws", "socket.io"].map(versionOf)];
  const loadBefore = loadavg()[0];
  const speed = head(
    ...["Clients", "Burst", "Server", "Received a second", "Times Socket.IO"],
    ...["Server CPU, µs each", "p99 delay, ms"],
  );
  const memory = head("Clients", "Server", "Heap, KiB each", "Resident, KiB each");
  for (const size of SIZES) {
    console.error(`Measuring with ${whole(size)} clients…`);
    const contenders: Contender[] = [];
    try {
      for (const [, file, dialect] of SERVERS) {
        contenders.push(await Contender.start(new URL(file, import.meta.url), dialect));
      }
      memory.push(...(await memoryRows(contenders, size)));
      for (const burst of BURSTS) speed.push(...(await speedRows(contenders, size, burst)));
    } finally {
      for (const contender of contenders) contender.stop();
    }
  }
  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${process.platform}`;
  const load = `${loadBefore.toFixed(1)} before the run, and ${loadavg()[0].toFixed(1)} after it`;
  console.log(`${speed.join("\n")}\n\n${memory.join("\n")}\n`);
  console.log(
    `Measured on ${machine}, with ${versions.join(", ")}.\nThe load average was ${load}.`,
  );
}

await main().catch((error) => {
  console.error(error instanceof Cannot ? error.message : error);
  process.exitCode = 2;
});
