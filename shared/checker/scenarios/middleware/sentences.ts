function rightReply(username: string | null, subjects: string[]): string {
  const user = username ? `You are authenticated as ${username}.` : "You are not authenticated.";
  const noun = subjects.length === 1 ? "subject" : "subjects";
  const list = subjects.length > 0 ? `: ${subjects.join(", ")}` : "";
  return `${user}\n\nYou have requested information about ${subjects.length} ${noun}${list}.`;
}

/**
 * The mistakes in a reply. Each known slip is noted and then mended, so that one slip is never
 * taken for another. Whatever still differs after that is `wording`.
 */
export function mistakesInReply(reply: string, username: string | null, subjects: string[]) {
  const right = rightReply(username, subjects);
  const [first, second] = right.split("\n\n");
  const found = new Set<string>();
  let text = reply.replace(/\n$/, "");
  const mend = (mistake: string, slip: RegExp, mended: string): void => {
    const next = text.replace(slip, mended);
    if (next !== text) found.add(mistake);
    text = next;
  };

  const saysWho = /authent/i.test(text) || text.includes(username ?? "\0");
  const saysWhat = /request|subject/i.test(text) || text.includes(subjects[0] ?? "\0");
  if (!saysWho && !saysWhat)
    return { found: new Set(["wording"]), right, mended: text, blank: true };
  if (saysWho !== saysWhat) {
    found.add("second-line-missing");
    text = saysWho ? `${text.trimEnd()}\n\n${second}` : `${first}\n\n${text}`;
  }
  if (!username)
    mend("anonymous-authenticated", /(?<!not) authenticated as[^.\n]*/, " not authenticated");
  if (username) {
    const nobody = / (not authenticated|authenticated as (undefined|null))/;
    mend("name-not-used", nobody, ` authenticated as ${username}`);
  }
  const noun = subjects.length === 1 ? "subject" : "subjects";
  // After a wrong number, the word may well be right for that number.
  const counted = new RegExp(`(?<= ${subjects.length} )subject(s|\\(s\\)|/s)?(?![a-z(])`);
  mend("plural", counted, noun);
  if (subjects.length === 0) mend("zero-subjects-colon", /(?<=0 subjects) ?:[ .]*$/, ".");
  mend("blank-line", /(?<=\S)(?:[ \t]*\n?[ \t]*|(?:<br ?\/?>\s*)+)(?=You have)/, "\n\n");
  mend("missing-full-stop", /(?<=\w)(?=[ \t]*(\r?\n|$))/g, ".");
  if (text !== right) found.add("wording");
  return { found, right, mended: text };
}

/** The line where two texts first differ, with a mark under the place. */
export function firstDifference(got: string, right: string): string {
  let at = 0;
  while (at < got.length && got[at] === right[at]) at++;
  const from = Math.max(0, at - 24);
  const show = (text: string): string => JSON.stringify(text).slice(1, -1);
  const before = `${from > 0 ? "…" : ""}${show(got.slice(from, at))}`;
  const after = (text: string): string => show(text.slice(at, at + 20)) || "(the end)";
  const mark = `${" ".repeat(before.length + 7)}^`;
  return `The first difference:\nright: ${before}${after(right)}\nyours: ${before}${after(got)}\n${mark}`;
}
