// The line of the learner's that a finding points to. A wrong line is worse than none.
import type { PageObservations } from "../browser/open-page.ts";
import type { Finding } from "../finding.ts";
import { innermost, onlyOne, type Place, type Places } from "../subject/places.ts";
import type { App } from "./app.ts";
import { handlerBlamedFor } from "./blamed-handler.ts";
import { lineWithRole } from "./line-roles.ts";

interface SeenPage extends PageObservations {
  places: Places[];
}

/** Mistakes that are a handler's error. Beside any other, an error may be a matter of its own. */
const THROWN_BY_HANDLER = /500$|crash|^answered-twice$|^reply-(after-refusal|without-stopping)$/;
/** Mistakes of a page that did not do its work, which an error in its code explains. */
const THROWN_BY_PAGE =
  /^(page-error|error-in-console|page-never-connects|message-not-(shown|sent)|like-not-sent)$/;

/** Mistakes that are in a reply itself, each with the statuses that such a reply has. */
const IN_A_REPLY: [mistake: RegExp, status: RegExp][] = [
  [/^(rejects-with-success|status-after-send|reply-is-html)$/, /^[23]/],
  [/^((valid-request|empty-list|empty-string|curl)-refused|content-type-required)$/, /^[34]/],
  [/^refusal-not-400$/, /^4/],
  [/^wrong-status$/, /^[234]/],
  [/500$/, /^5/],
];

export async function lineOf(app: App, finding: Finding): Promise<Place | undefined> {
  const crashed = app.servers.find((server) => server.crash());
  if (crashed) return crashed.crashPlace();
  const stuck = app.browser?.exit?.stack;
  if (stuck)
    return innermost(
      app.pages.flatMap(({ places }) => places),
      stuck,
    );

  // A process that ends meanwhile takes only the line with it.
  const inServer = await lineInServer(app, finding).catch(() => undefined);
  const line = inServer ?? (await lineInPage(app, finding).catch(() => undefined));
  if (line || !app.subject.isOwnShape) return line;
  return lineWithRole(app, finding).catch(() => undefined);
}

async function lineInServer(app: App, finding: Finding): Promise<Place | undefined> {
  const { mistake } = finding;
  if (mistake === null || THROWN_BY_HANDLER.test(mistake)) {
    const errors = await Promise.all(app.servers.map((server) => server.lastError(true)));
    const thrown = errors.flatMap((error) => error?.place ?? []);
    if (thrown.length > 0) return onlyOne(thrown);
  }
  if (mistake === "body-not-read") {
    // The route lacks a parser, unless the handler has read the body in a way of its own.
    const { traces } = await app.server.observe();
    return traces.at(-1)?.waitsForBody ? undefined : app.server.lastHandler();
  }
  const [, status] = IN_A_REPLY.find(([kind]) => kind.test(mistake ?? "")) ?? [];
  if (status) {
    const replies = await Promise.all(app.servers.map((server) => server.lastReply()));
    return onlyOne(
      replies.flatMap((reply) => (status.test(`${reply?.status}`) ? [reply?.place] : [])),
    );
  }
  return handlerBlamedFor(app, finding);
}

async function lineInPage(app: App, { mistake }: Finding): Promise<Place | undefined> {
  const pages = await Promise.all(
    app.pages.map(async (page) => ({ ...(await page.observe()), places: page.places })),
  );
  const lines = pages.map((page) => {
    if (mistake === "html-injection") return whereInjected(page);
    if (mistake === "wrong-port" || mistake === "deployed-address")
      return whereNamed(page, mistake);
    const error = page.errors.find(({ message, thrown }) => {
      if (mistake === "send-before-open") return message.includes("InvalidStateError");
      const isBug = thrown || /^(Type|Reference|Syntax|Range)Error/.test(message);
      return isBug && THROWN_BY_PAGE.test(mistake ?? "") && !/Failed to fetch|abort/i.test(message);
    });
    return error && innermost(page.places, error.stack);
  });
  return lines.find(Boolean);
}

function whereInjected({ htmlWrites, places }: SeenPage): Place | undefined {
  if (htmlWrites.length === 0) return undefined;
  const written = htmlWrites.map((stack) => innermost(places, stack)).find(Boolean);
  // React writes later, with no line of the learner's on the stack.
  return written ?? onlyOne(linesWith(places, (line) => line.includes("dangerouslySetInnerHTML")));
}

function whereNamed({ slips, places }: SeenPage, mistake: string): Place | undefined {
  const slip = slips.find((each) => each.mistake === mistake);
  if (!slip) return undefined;
  const { protocol, host, hostname, port } = new URL(slip.address);
  // The most exact first. A host with no dot and no port, such as "undefined", is any word.
  const ways = [`${protocol}//${host}`];
  if (mistake === "wrong-port" && port) ways.push(host, `:${port}`, `= ${port}`);
  if (mistake === "deployed-address" && hostname.includes(".")) ways.push(host);
  for (const way of ways) {
    const written = new RegExp(`${way.replace(/[.[\]]/g, "\\$&")}(?![\\w.:-])`);
    const [first] = linesWith(places, (line) => written.test(line.replace(/\s\/\/.*/, "")));
    if (first) return first;
  }
  return undefined;
}

const linesWith = (scripts: Places[], matches: (line: string) => boolean): Place[] =>
  scripts.flatMap((places) => places.linesWith(matches));
