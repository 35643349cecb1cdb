// A step is a handful of small files, so looking at them often costs next to nothing. Unlike file
// events, it works the same on WSL2, on network drives, and with editors that replace the file.
import { statSync } from "node:fs";
import { join } from "node:path";
import { fingerprint, listFiles } from "../../checker/subject/folder.ts";
import { isCode, programFiles } from "../../checker/subject/program-files.ts";
import { writtenAnswers } from "../work/answers.ts";

const LOOK_EVERY_MS = 30;
/** Some drives keep times only to the second or two, so now and then the text is read anyway. */
const READ_EVERY = 30;
/** An editor may remove or empty a file before it writes it. That gets this many looks to end. */
const PATIENCE = 10;

export interface Saves {
  /** Code was saved, even if its text is the same. */
  code(): void;
  /** The written answers changed, and nothing else. */
  answers(): void;
}

/** Watches a step's folder. Gives the function that stops it. */
export function watchStep(folder: string, onSave: Saves): () => void {
  let [lastStamps, lastTexts] = [stampsIn(folder), textsIn(folder)];
  let [looks, waited] = [0, 0];

  const timer = setInterval(() => {
    const stamps = stampsIn(folder);
    const changed = [...lastStamps.keys(), ...stamps.keys()].filter(
      (name) => stamps.get(name) !== lastStamps.get(name),
    );
    if (changed.length === 0 && ++looks % READ_EVERY !== 0) return;
    const texts = textsIn(folder);
    const halfway = !texts.code || changed.some((name) => !stamps.has(name));
    if (halfway && waited++ < PATIENCE) return;

    const before = lastTexts;
    [lastStamps, lastTexts, waited] = [stamps, texts, 0];
    if (changed.some(isCode) || texts.code !== before.code) onSave.code();
    else if (texts.answers !== before.answers) onSave.answers();
  }, LOOK_EVERY_MS);
  return () => clearInterval(timer);
}

/** The time and size of each file that holds anything. */
function stampsIn(folder: string): Map<string, string> {
  const stamps = new Map<string, string>();
  for (const name of attempt(() => listFiles(folder)) ?? []) {
    const stats = attempt(() => statSync(join(folder, name)));
    if (stats?.size) stamps.set(name, `${stats.mtimeMs} ${stats.size}`);
  }
  return stamps;
}

function textsIn(folder: string): { code?: string; answers?: string } {
  return {
    code: attempt(() => fingerprint(programFiles(folder))),
    answers: attempt(() => writtenAnswers(folder)),
  };
}

/** A file may be locked or gone for a moment. If it stays so, the check that follows says why. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
