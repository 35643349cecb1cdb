// The words for code that does not compile. A server that runs alone and the checks both use them.
import type { Message } from "esbuild";

/** The name of the error for a page that does not compile. */
export const PAGE_BUILD_ERROR = "PageBuildError";

export function showLine(file: string, line: number, text: string): string {
  return `${file}, line ${line}:\n${text.trim().slice(0, 200)}`;
}

/** esbuild's first complaint, with its line. */
export function showComplaint(
  [{ text, location }]: Message[],
  nameOf = (file: string): string => file,
): string {
  if (!location) return text;
  return `${text}\n${showLine(nameOf(location.file), location.line, location.lineText)}`;
}

/** Express shows and logs an error's stack, and esbuild's own has nothing for a learner in it. */
export function pageBuildError(errors: Message[]): Error {
  const message = `The page does not compile. ${showComplaint(errors)}`;
  // Properties that are defined in this way stay out of the log.
  return Object.defineProperties(new Error(message), {
    name: { value: PAGE_BUILD_ERROR },
    stack: { value: message },
    buildErrors: { value: errors },
  });
}
