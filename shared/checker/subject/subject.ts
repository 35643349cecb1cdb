import type { Allowance, PageUse } from "./page-use.ts";

/** `home` is the page that a visitor gets who types the address alone. */
export type PageKind = "home" | "polling" | "websocket";

export interface PageAddress {
  origin: string;
  path: string;
  /** For a page that no server of the app serves: the folder that a file server has at `origin`. */
  site?: string;
}

export interface ServerEntry {
  entry: string;
  /** It is told to use this port, and traffic for an origin with this port is led to it. */
  port: number;
  /** The folder that it is started in, where that is not the subject's `root`. */
  root?: string;
}

/** What is judged. Scenarios ask it for every address that they use. */
export interface Subject {
  /** `step` is the learner's own folder in `steps/`. */
  kind: "step" | "solution" | "path";
  folder: string;
  /** An app that was not written for a lesson. Its addresses and controls were found by trying. */
  isOwnShape?: boolean;
  allowances?: Allowance[];
  /** The folder that its servers are started in. */
  root: string;
  /** The first one takes messages, and whatever is asked of an origin that no other has. */
  servers: [ServerEntry, ...ServerEntry[]];
  pages: Record<PageKind, PageAddress & { use: PageUse }>;
}
