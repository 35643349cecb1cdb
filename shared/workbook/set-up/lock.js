// Two installs or two updates at once would delete each other's files.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/**
 * Waits until no other command holds the lock, and holds it while `work` runs.
 * @template T
 * @param {string} lock A file in `.workbook/`.
 * @param {string} doing What the holder does, for the command that waits.
 * @param {() => T | Promise<T>} work
 */
export async function withLock(lock, doing, work) {
  mkdirSync(dirname(lock), { recursive: true });
  for (let told = false; !take(lock); ) {
    await sleep(500);
    if (!isHeld(lock)) rmSync(lock, { force: true });
    else if (!told) {
      told = true;
      console.error(`Waiting for another command that is ${doing}.`);
      console.error(`If there is none, delete the file .workbook/${basename(lock)}.`);
    }
  }
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** @param {string} lock */
function take(lock) {
  try {
    writeFileSync(lock, `${process.pid}`, { flag: "wx" });
    return true;
  } catch (error) {
    if (Object(error).code !== "EEXIST") throw error;
    return false;
  }
}

/** @param {string} lock */
function isHeld(lock) {
  try {
    const pid = Number(readFileSync(lock, "utf8"));
    // Signal 0 is not sent. It only asks whether the process lives, on every system.
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}
