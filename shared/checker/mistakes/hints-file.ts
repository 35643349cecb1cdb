// What a hints.md says, checked as it is read.
import { ROLES, type Role } from "../finding.ts";
import { readOutline, type Section } from "../outline.ts";

export interface Mistake {
  advice: boolean;
  /** The likely cause, in a sentence or two. */
  why: string;
  /** A question, then where to look, then the shape of the fix. */
  hints: string[];
  /** What it means to the people who use an app. A review tells it so. */
  headline?: string;
  /** Its place in a review. Lower comes first. */
  rank?: number;
  /** What a review tells its author to do next. */
  next?: string;
  /** The line that a review shows, where the run blames none. */
  line?: Role;
}

/** By id. An id is public: it appears in `--json`. */
export type Mistakes = Map<string, Mistake>;

/** What a review can find in an app. */
const FEATURES = ["polling", "live", "reactions", "hand-written", "express.json"] as const;
export type Feature = (typeof FEATURES)[number];

export interface Explanations {
  /** The part of the workbook that the step belongs to. */
  part: string;
  /** What a review calls the step. A step with no topic is not reviewed. */
  topic?: string;
  /** An app that has this is judged as this step. */
  feature?: Feature;
  /** For a failure with no named mistake. */
  hints: string[];
  mistakes: Mistakes;
}

export function readHintsOfStep(file: string): Explanations {
  const [head, ...sections] = readOutline(file);
  head.allowOnly("Part", "Topic", "Feature", "Hint");
  const [part, topic] = [head.required("Part"), head.optional("Topic")];
  const feature = FEATURES.find((each) => each === head.optional("Feature"));
  if (Boolean(topic) !== Boolean(feature)) {
    head.refuse(`A topic goes together with one of these features: ${FEATURES.join(", ")}.`);
  }
  return { part, topic, feature, hints: hintsIn(head), mistakes: mistakesIn(sections) };
}

/** A file that belongs to no step has only mistakes. */
export function readMistakes(file: string): Mistakes {
  const [head, ...sections] = readOutline(file);
  head.allowOnly();
  return mistakesIn(sections);
}

function mistakesIn(sections: Section[]): Mistakes {
  const mistakes: Mistakes = new Map();
  for (const section of sections) {
    mistakes.set(section.newId(section.title, [...mistakes.keys()]), mistakeIn(section));
  }
  return mistakes;
}

function mistakeIn(section: Section): Mistake {
  section.allowOnly("Level", "Headline", "Rank", "Why", "Next", "Line", "Source", "Hint");
  const level = section.optional("Level") ?? "failed";
  if (level !== "failed" && level !== "advice") {
    section.refuse(`The level of "${section.title}" must be "failed" or "advice".`);
  }
  const headline = section.optional("Headline");
  const rank = headline ? section.required("Rank") : section.optional("Rank");
  if (rank && !(headline && /^\d+$/.test(rank))) {
    section.refuse(`The rank of "${section.title}" must be a whole number, beside a headline.`);
  }
  const line = ROLES.find((role) => role === section.optional("Line"));
  if (section.optional("Line") && !line) {
    section.refuse(`The line of "${section.title}" must be one of these: ${ROLES.join(", ")}.`);
  }
  const [why, hints] = [section.required("Why"), hintsIn(section)];
  const next = headline ? section.required("Next") : section.optional("Next");
  const ofReview = { headline, rank: rank ? +rank : undefined, next, line };
  return { advice: level === "advice", why, hints, ...ofReview };
}

function hintsIn(section: Section): string[] {
  const hints = section.all("Hint").map(({ text }) => text);
  if (hints.length === 3) return hints;
  return section.refuse(`"${section.title}" needs 3 hints, and has ${hints.length}.`);
}
