// Owns one throwaway cluster. It is a process of its own, so that it can stop the cluster and
// delete it even when the command that asked for it is killed.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import {
  appendFileSync,
  chownSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

const programs = resolve(process.argv[2]);
const folder = mkdtempSync(join(tmpdir(), "chat-workbook-postgres-"));
const [data, log, passwordFile] = ["data", "log", "password"].map((name) => join(folder, name));
const password = randomBytes(16).toString("hex");
// PGPORT and its kin are about some other cluster.
const settings = Object.entries(process.env).filter(([name]) => !name.startsWith("PG"));
const env = { ...Object.fromEntries(settings), LC_ALL: "C" };
/** @type {{ uid: number, gid: number } | undefined} */
let user;

/** @param {string[]} words */
function run(...words) {
  // The server inherits pg_ctl's pipes on Windows, and would keep them open.
  const errors = words[0] === "pg_ctl" && process.platform === "win32" ? "ignore" : "pipe";
  const options = { ...user, env, cwd: folder, windowsHide: true };
  execFileSync(join(programs, words[0]), words.slice(1), {
    ...options,
    stdio: ["ignore", "ignore", errors],
  });
}

const start = () => run("pg_ctl", "start", "-D", data, "-l", log);
/** As in a crash: open connections are cut, and the next start recovers from the log. */
const halt = () => run("pg_ctl", "stop", "-D", data, "-m", "immediate");

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = Object(server.address());
  await once(server.close(), "close");
  return port;
}

async function create() {
  writeFileSync(passwordFile, password);
  if (process.getuid?.() === 0) {
    // PostgreSQL refuses to run as root.
    const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
    user = { uid, gid };
    for (const path of [folder, passwordFile]) chownSync(path, uid, gid);
  }
  const access = ["-U", "chat", "-A", "scram-sha-256", "--pwfile", passwordFile];
  run("initdb", "-D", data, ...access, "-E", "UTF8", "--no-locale", "--no-sync");
  for (let tries = 1; ; tries++) {
    const port = await freePort();
    // Without fsync it still survives its own crash, and nobody wants it after a power cut.
    const lines = [`port = ${port}`, "listen_addresses = '127.0.0.1'", "fsync = off"];
    lines.push("unix_socket_directories = ''", "shared_buffers = 16MB", "");
    appendFileSync(join(data, "postgresql.conf"), lines.join("\n"));
    try {
      start();
      return `postgres://chat:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
    } catch (error) {
      // Another program may have taken the port in the meantime.
      if (tries === 3) throw error;
    }
  }
}

function restart() {
  halt();
  start();
}

function remove() {
  try {
    if (existsSync(join(data, "postmaster.pid"))) halt();
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    process.exit();
  }
}

/** @param {() => unknown} work */
async function answer(work) {
  try {
    process.send?.({ result: await work() }, () => {});
  } catch (error) {
    const said = existsSync(log) ? readFileSync(log, "utf8").slice(-500) : Object(error).stderr;
    process.send?.({ error: `${said || error}`.trim() }, () => {});
  }
}

for (const event of ["disconnect", "SIGTERM", "SIGINT", "SIGHUP"]) process.on(event, remove);
process.on("message", (message) => (message === "stop" ? remove() : answer(restart)));
if (process.connected) await answer(create);
else remove();
