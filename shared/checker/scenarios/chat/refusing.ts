// What the lessons' route for messages must refuse. Its replies show that, even with no page yet.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../../../chat/text-file.ts";
import { MESSAGE_PATH } from "../../subject/lesson-use.ts";
import {
  asCurl,
  blame,
  type ChatPage,
  type Check,
  expect,
  type Finding,
  fail,
  type PageKind,
} from "../kit.ts";
import { adviceFrom } from "./advice.ts";
import { TOO_LONG } from "./altering.ts";
import { open, openCaughtUp, post, postMessage, startChat } from "./people.ts";
import { ANSWERED_TWICE } from "./posting-causes.ts";

const WITH_FIELDS_MISSING = [{}, { user: "Refused" }, { message: "Refused" }, [], null];
export const WITH_WRONG_FIELDS = [
  { user: 5, message: {} },
  { user: "Refused", message: "   " },
  { user: " ", message: "Refused" },
  { user: "Refused", message: "" },
  { user: "", message: "Refused" },
  { user: "Refused", message: 5 },
  { user: ["Ana"], message: "Refused" },
];

/**
 * True if a page that opens after this body was sent is sent no more than one that opened before.
 * Undefined while pages show nothing.
 */
async function isNotStored(
  check: Check,
  kind: PageKind,
  body: object | null,
): Promise<boolean | undefined> {
  const app = await startChat(check);
  const [before] = await openCaughtUp(app, kind, "Ana");
  const bytesTo = (page: ChatPage): number =>
    page.received().reduce((sum, event) => sum + event.body.length, 0);
  const bytes = bytesTo(before);
  if (bytes === 0) return undefined;
  await postMessage(app, body);
  const after = await open(app, "Ben", kind);
  return (await after.comesToShow("Earlier on")) && bytesTo(after) === bytes;
}

/** What the lesson's `addMessage` says to this body, and where it is, if the route calls it. */
async function askStore(
  check: Check,
  body: object | null,
): Promise<{ reason?: string; at?: Finding["at"] } | undefined> {
  const file = join(check.subject.folder, "store.ts");
  if (!existsSync(file)) return undefined;
  const app = await check.start({ spyOn: { file, names: ["addMessage"] } }).catch(() => undefined);
  if (!app) return undefined;
  const before = (await app.server.observe()).calls.length;
  await postMessage(app, body);
  const { calls, returned } = await app.server.observe();
  if (calls.length === before) return undefined;
  const lines = readText(file).split("\n");
  const i = lines.findIndex((line) =>
    /^(export )?(async )?(function|const) addMessage\b/.test(line),
  );
  return { reason: returned, at: i < 0 ? undefined : { file, line: i + 1, text: lines[i] } };
}

/** Each body must be refused, and nothing of it may reach a page. */
async function expectRefused(
  check: Check,
  kind: PageKind,
  accepted: string,
  bodies: (object | null)[],
): Promise<void> {
  const app = await startChat(check);
  for (const body of bodies) {
    const { status, body: reason } = await postMessage(app, body);
    if (status < 400) {
      const asked = app.wire.events.findLast((event) => event.kind === "request");
      const tried = asked && asCurl(app, asked);
      const got = `status ${status}\n${`${reason}`.slice(0, 200)}`;
      const reply = await app.server.lastReply();
      const found = { tried, expected: "status 400", got, diagram: "" as const, at: reply?.place };
      if (reply?.isStatusLate) fail({ ...found, mistake: "status-after-send" });
      const route = await app.server.lastHandler("any", true);
      const { body: usual } = await postMessage(app, { user: "Cleo", message: "A good one" });
      // With no page to show what is stored, only the words of a plain reply can tell.
      const saysNo = /^\w+$/.test(`${usual}`) && `${reason}` !== `${usual}`;
      const isGone = await isNotStored(check, kind, body);
      const store = await askStore(check, body);
      const isRefused = isGone ?? (saysNo || Boolean(store?.reason));
      if (isRefused) fail({ ...found, mistake: "rejects-with-success" });
      fail({ ...found, mistake: accepted, at: store && !store.reason ? store.at : route });
    }
    expect(status, blame("rejects-with-500", "status 400")).toBeLessThan(500);
  }
  await post(app, "A good one");
  const page = await open(app, "Ana", kind);
  await page.comesToShow("A good one");
  const shown = await page.conversation();
  const got = "The server answered with a 4xx status, but it still stored the message.";
  expect(
    shown,
    blame("reply-without-stopping", "a refused message is not stored", got),
  ).not.toContain("Refused");
}

export function missingFields(check: Check, kind: PageKind): Promise<void> {
  return expectRefused(check, kind, "no-validation", WITH_FIELDS_MISSING);
}

export function wrongFields(check: Check, kind: PageKind): Promise<void> {
  return expectRefused(check, kind, "truthy-validation", WITH_WRONG_FIELDS);
}

const advise = adviceFrom(async (check, remarks) => {
  const app = await startChat(check);
  const blank = await postMessage(app, { user: "Cleo", message: " " });
  if (blank.status > 400 && blank.status < 500) {
    await remarks.add("status", { mistake: "refusal-not-400", expected: "status 400" });
  }
  if (ANSWERED_TWICE.test((await app.server.lastError())?.text ?? "")) {
    const got = "The server refused the message, and then tried to answer again.";
    await remarks.add("once", { mistake: "reply-after-refusal", expected: "one reply", got });
  }
  for (const field of ["message", "user"]) {
    const { status } = await postMessage(app, { user: "Cleo", message: "Hi", [field]: TOO_LONG });
    if (status >= 400) continue;
    const tried = `POST ${MESSAGE_PATH}, with a "${field}" of ${TOO_LONG.length} characters.`;
    const found = { tried, expected: "status 400", got: `status ${status}` };
    await remarks.add("length", { mistake: "no-length-limit", ...found });
  }
});

export const with400 = advise("status", "a bad message gets another status than 400");
export const andStopping = advise("once", "the route continues after it has refused");
export const longFields = advise("length", "a name or message can be of any length");
