// What works, in a few sentences. Each says only what its checks did, and no finding may gainsay it.
import * as N from "../../checker/review/check-names.ts";
import type { AppReview } from "../../checker/review/result.ts";

interface Praise {
  text: string;
  /** Each must have passed on some page, and have found nothing on any other. */
  passed: string[];
  /** The ids of findings that would gainsay it, whichever check made them. */
  unless?: RegExp;
}

export const MOST_SENTENCES = 4;

const PRAISE: Praise[] = [
  {
    text: "When two people chatted, each saw the other's messages with no reload.",
    passed: [N.LIVE],
    unless: /not-bridged|first-message|^leaver|stops-when-quiet|too-slowly/,
  },
  {
    text: "Likes added up on every open page, also when two people pressed at the same moment.",
    passed: [N.LIKES, N.TWO_LIKES],
    unless: /like-|count/,
  },
  {
    text: "A page that opened later showed the earlier messages.",
    passed: [N.HISTORY],
    unless: /history|first-load|lost-write/,
  },
  {
    text: "HTML in a message never became part of the page, and signs and emoji showed as they were typed.",
    passed: [N.AS_TEXT, N.AS_TEXT_OF_OTHERS, N.SIGNS],
  },
  {
    text: "The server kept blank and incomplete messages out of the chat.",
    passed: [N.MISSING, N.WRONG, N.ANY_VALUE],
    unless: /validation|rejects-|reply-without/,
  },
  {
    text: "After its socket was cut, the page connected again by itself.",
    passed: [N.RECONNECTS],
  },
  {
    text: "After a request failed, the page went on asking, and caught up.",
    passed: [N.FAILED_POLL],
  },
  {
    text: "Frames that made no sense did not stop the server.",
    passed: [N.ANY_FRAME],
    unless: /crash/,
  },
  {
    text: "Bodies that made no sense did not stop the server.",
    passed: [N.ODD_BODY],
    unless: /crash/,
  },
  { text: "Each message showed once.", passed: [N.ONCE], unless: /duplicate|twice|overlap|moves/ },
];

export function whatWorks({ steps = [] }: AppReview): string[] {
  const checks = steps.flatMap((step) => step.checks);
  const holds = (name: string): boolean => {
    const played = checks.filter((each) => each.name === name && each.status !== "not-applicable");
    return played.length > 0 && played.every(({ status }) => status === "passed");
  };
  const isGainsaid = ({ unless }: Praise): boolean =>
    checks.some(
      ({ status, finding }) => status === "failed" && unless?.test(`${finding?.mistake}`),
    );
  return PRAISE.filter((praise) => praise.passed.every(holds) && !isGainsaid(praise)).map(
    ({ text }) => text,
  );
}
