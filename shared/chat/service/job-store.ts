// Where jobs wait. Times are milliseconds since 1970. Every method is one transaction.

export interface Job {
  /** The same in every attempt. */
  id: string;
  /** Says which handler runs it. */
  kind: string;
  /** Anything that JSON can hold. */
  data: unknown;
  /** How often it has been started. In a job that was just claimed, this attempt is counted. */
  attempts: number;
  /** When it is due. A claim moves this to the end of the lease. */
  runAt: number;
  /** Why its last attempt failed. */
  error: string | null;
}

export interface NewJob {
  /** Without one, it gets a random id. */
  id?: string;
  kind: string;
  data: unknown;
  /** Without one, it is due at once. */
  runAt?: number;
  /** Whose job it is, for `waitingFor`, and how many that owner may have waiting. */
  owner?: { id: string; limit: number };
}

export interface JobStore {
  /** False if the owner has too many. A job with that id stays as it is, unless it has failed. */
  add(job: NewJob): Promise<boolean>;
  /** Takes the job that has been due longest. Unless it is settled, it is due again at `until`. */
  claim(now: number, until: number): Promise<Job | undefined>;

  // These three settle a claim. They do nothing if the job has been claimed again since.
  /** Removes the job. */
  finish(job: Job): Promise<void>;
  retry(job: Job, runAt: number, error: string): Promise<void>;
  /** Moves the job to the list of those that failed. It never runs again. */
  giveUp(job: Job, error: string): Promise<void>;

  /** The 100 that failed last, newest first. */
  failed(): Promise<Job[]>;
  /** The owner's jobs that have neither finished nor failed, soonest first. */
  waitingFor(owner: string): Promise<Job[]>;
  /** The owner's 100 that failed last, newest first. */
  failedFor(owner: string): Promise<Job[]>;
  /** Takes the owner and the data from one of the owner's failed jobs. It stays in `failed`. */
  dismiss(owner: string, id: string): Promise<void>;
  /** When the next job is due, or undefined if there is none. */
  nextDue(): Promise<number | undefined>;
  /** Calls `wake` after a job was added. Returns a function that stops that. */
  listen(wake: () => void): () => void;
}

/** What each kind of job does. A handler that throws or rejects has failed. */
export type Handlers = Map<string, (job: Job) => unknown>;

export const MAX_ATTEMPTS = 5;
/** The pause after a first failure. Each later pause is twice the one before. */
export const FIRST_PAUSE_MS = 1000;
/** How long a claim lasts. After that, the worker is taken to have crashed. */
export const LEASE_MS = 30_000;
