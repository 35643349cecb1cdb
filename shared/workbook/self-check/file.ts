// What a learner chose and ticked. It is their work, so unlike `.workbook/state` it is never thrown away.
import { join } from "node:path";
import { readText } from "../../chat/text-file.ts";
import { showPath } from "../../checker/paths.ts";
import { fingerprint, SELF_CHECK_FILE } from "../../checker/subject/folder.ts";
import { writeWhole } from "../set-up/files.js";
import { backUp } from "../work/backups.ts";

const VERSION = 1;

export interface Prediction {
  /** The ids of the choices. */
  first: string;
  last: string;
  /** The hash of the written answer at the time of the last. */
  answer: string;
}

export interface Tick {
  covered: boolean;
  /** The hash of the written answer that it is about. */
  answer: string;
}

export interface Kept {
  /** By the case's id. */
  cases: Record<string, Prediction>;
  /** By the question's number, and then by the point's words, so a reworded one has no tick. */
  keyPoints: Record<string, Record<string, Tick>>;
}

/** Spaces and line breaks do not count, since an editor may change them by itself. */
export const hashOfAnswer = (text: string): string =>
  fingerprint({ text: text.trim().replace(/\s+/g, " ") }).slice(0, 12);

const allAre = (record: unknown, fits: (value: Record<string, unknown>) => boolean): boolean =>
  record instanceof Object &&
  !Array.isArray(record) &&
  Object.values(record).every((value) => value !== null && fits(value));

const areTexts = (...values: unknown[]): boolean => values.every((v) => typeof v === "string");

const isKept = ({ cases, keyPoints }: Record<string, unknown>): boolean =>
  allAre(cases, ({ first, last, answer }) => areTexts(first, last, answer)) &&
  allAre(keyPoints, (ticks) =>
    allAre(ticks, ({ covered, answer }) => typeof covered === "boolean" && areTexts(answer)),
  );

/** Never throws. A file that cannot be used counts as empty, and `problem` says why. */
export function readKept(folder: string): { kept: Kept; problem?: string } {
  const kept: Kept = { cases: {}, keyPoints: {} };
  try {
    const json = JSON.parse(readText(join(folder, SELF_CHECK_FILE)));
    if (json.version > VERSION) return { kept, problem: "is from a newer version of the workbook" };
    if (json.version === VERSION && isKept(json)) return { kept: json };
  } catch (error) {
    const { code } = Object(error);
    if (["ENOENT", "ENOTDIR"].includes(code)) return { kept };
    if (code) return { kept, problem: `cannot be read (${code})` };
  }
  return { kept, problem: "is damaged" };
}

/** Writes each change at once, so the learner can stop at any moment. */
export class Keeper {
  /** Changes that are not on the disk yet. Each later one tries again. */
  #unsaved: ((kept: Kept) => void)[] = [];

  constructor(
    private readonly folder: string,
    private readonly backups?: string,
  ) {}

  /** The file is read each time, since another terminal may have written it. */
  read(): { kept: Kept; problem?: string } {
    const found = readKept(this.folder);
    for (const change of this.#unsaved) change(found.kept);
    return found;
  }

  get isSaved(): boolean {
    return this.#unsaved.length === 0;
  }

  /** Each of these gives a note for the learner, if there is anything to tell. */
  predict(id: string, choice: string, answer: string): string | undefined {
    return this.#keep(({ cases }) => {
      cases[id] = { first: cases[id]?.first ?? choice, last: choice, answer: hashOfAnswer(answer) };
    });
  }

  tick(question: number, point: string, covered: boolean, answer: string): string | undefined {
    const tick = { covered, answer: hashOfAnswer(answer) };
    return this.#keep(({ keyPoints }) => {
      keyPoints[question] = { ...keyPoints[question], [point]: tick };
    });
  }

  #keep(change: (kept: Kept) => void): string | undefined {
    const wasSaved = this.isSaved;
    this.#unsaved.push(change);
    const { kept, problem } = this.read();
    const file = join(this.folder, SELF_CHECK_FILE);
    try {
      const backup = problem && backUp(this.folder, this.backups);
      writeWhole(file, `${JSON.stringify({ version: VERSION, ...kept }, null, 2)}\n`);
      this.#unsaved = [];
      return backup && `The old ${SELF_CHECK_FILE} is in this backup: ${showPath(backup)}`;
    } catch (error) {
      if (!wasSaved) return undefined;
      return (
        `Cannot write ${showPath(file)} (${Object(error).code}). You can go on, but your ` +
        "choices are not kept. Allow writing there, or free some space."
      );
    }
  }
}
