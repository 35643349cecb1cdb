/** A command could not do its job, and the message says why and what to do. The exit code is 2. */
export class Cannot extends Error {
  override name = "Cannot";
}
