import {
  FIRST_PAUSE_MS,
  type Handlers,
  type Job,
  type JobStore,
  MAX_ATTEMPTS,
} from "../../shared/chat/service/job-store.ts";

/** Called with each job that is due, just after it was claimed. */
export async function runJob(job: Job, handlers: Handlers, jobs: JobStore): Promise<void> {
  // TODO 8: a job that crashes the whole server never reaches your catch. It needs a limit too.
  // TODO 5: run the job's handler, and tell `jobs` when the work is done.
  // TODO 6: if the handler fails, have it tried again later, but not for ever.
  // TODO 7: there may be no handler for this kind. That job is not done, so do not finish it.
}
