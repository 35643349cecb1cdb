/** A question, then where to look, then the shape of the fix. */
export type Hints = readonly [string, string, string];

export interface Mistake {
  advice?: true;
  /** The likely cause, in a sentence or two. */
  why: string;
  hints: Hints;
}

/** What a step's file in this folder exports as its default. */
export interface Explanations {
  /** For a failure with no named mistake. */
  hints: Hints;
  /** By id. An id is public: it appears in `--json`, and never changes. */
  mistakes: Record<string, Mistake>;
}
