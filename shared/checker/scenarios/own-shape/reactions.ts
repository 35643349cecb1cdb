// Step 4's stories on one page of an app's own shape, so that one fault does not hide the next.
import { openCaughtUp, startChat } from "../chat/people.ts";
import { type Check, fail } from "../kit.ts";
import { findingOn, judgedPage, type Story } from "../reactions/either-page.ts";
import { expectCounts, FIRST } from "../reactions/scene.ts";

export function hasDislike(check: Check): void {
  const { dislike, hasUnreadDislike } = check.subject.pages.home.use?.reactions ?? {};
  if (hasUnreadDislike) check.notApplicable("its dislikes have no number of their own");
  if (dislike) return;
  const expected = "a way to like a message, and a way to dislike it";
  fail({ mistake: "no-dislike", expected, got: "A message has only one button that counts." });
}

export async function holds(check: Check, story: Story): Promise<void> {
  const finding = await findingOn(check, await judgedPage(check), story);
  if (finding) fail(finding);
}

async function countsOneLike(check: Check): Promise<boolean> {
  const finding = await check.findingFrom(async () => {
    const [ana] = await openCaughtUp(await startChat(check), "home", "Ana");
    await ana.react(FIRST, "like");
    await expectCounts(ana, FIRST, [1, 0]);
  });
  return !finding;
}

/** Where open pages show wrong counts, the server's own are read from a new page, if they can be. */
export async function needsCounts(check: Check): Promise<void> {
  const isLive = !check.subject.allowances?.includes("counts-after-reload");
  if (!isLive && !(await check.once(countsOneLike))) check.notRun("First a like must be counted.");
}
