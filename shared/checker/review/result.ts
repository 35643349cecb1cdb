import type { Feature } from "../mistakes/hints-file.ts";
import type { Transport } from "../subject/page-use.ts";
import type { Verdict } from "../verdict.ts";

export type { Transport };

/** How the reason begins, for a check that has only met a fault which another one tells. */
export const SAME_FAULT = "The same fault as in: ";

/** What a reviewer may settle. Each file is a whole path. */
export interface ReviewOptions {
  servers?: string[];
  pages?: string[];
  /** Judge this alone. */
  only?: Feature;
  /** How many of its chats may be judged at once. */
  lanes?: number;
}

/** Files are named from the app's folder, with `/`. A page that has no file is named by its address. */
export interface Found {
  servers: string[];
  pages: { page: string; transport: Transport; server: string }[];
}

export interface AppReview {
  found: Found;
  /** Sentences that say how each page was used, and what a server was refused. */
  notes: string[];
  /** Each part that could not be tried, and why. */
  leftOut?: string[];
  /** In the order of their numbers. An app that could not be judged has `error` in their place. */
  steps?: ({ step: number } & Verdict)[];
  error?: string;
}
