/** One thing that a learner may predict. */
export interface Choice {
  /** Kept in learners' folders, so it never changes. */
  id: string;
  text: string;
  /** Exactly one choice of a case is right. */
  right?: true;
  /** For the right choice, why it is so. For a wrong one, where that belief goes astray. */
  why: string;
}

/** A short situation, whose outcome the learner predicts. */
export interface Case {
  /** Kept in learners' folders, so it never changes. No two cases of a step have the same. */
  id: string;
  /** What happens, in a few sentences. */
  setting: string;
  /** A few lines that the setting speaks of, of at most 72 columns. */
  code?: string;
  ask: string;
  choices: Choice[];
}

export interface Question {
  cases: Case[];
  /** The lab that shows the idea, if one does. */
  lab?: string;
}

/** What a step's file in this folder exports: its questions, by their numbers in `ANSWERS.md`. */
export type Questions = Record<number, Question>;
