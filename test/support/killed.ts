import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { vi } from "vitest";

/** Runs `work`, and ends it in the middle of its nth change to the disk. False if it had fewer. */
export function killedAt(nth: number, work: () => unknown): boolean {
  let changes = 0;
  const spies = ["writeFileSync", "renameSync", "rmSync", "rmdirSync", "unlinkSync"].map((name) => {
    const real = fs[name];
    return vi.spyOn(fs, name).mockImplementation((...args) => {
      if (++changes < nth) return real(...args);
      if (changes === nth && name === "writeFileSync") real(args[0], "");
      // A process that is killed changes nothing more, so every later change is refused too.
      throw new Error("Killed");
    });
  });
  syncBuiltinESMExports();
  try {
    work();
  } catch (error) {
    if (error.message !== "Killed") throw error;
  } finally {
    for (const spy of spies) spy.mockRestore();
    syncBuiltinESMExports();
  }
  return changes >= nth;
}
