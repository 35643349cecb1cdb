import type { MistakeId } from "../../checker/finding.ts";
import { findMistake } from "../../checker/mistakes/explanations.ts";
import type { Mistake } from "../../checker/mistakes/mistake.ts";
import { findStep } from "../../checker/steps.ts";

/** Files, routes, functions and tools that only a learner of the workbook has. */
export const OF_A_LESSON =
  /lesson|TODO|does the polling page|[sS]tep \d|_wire|\w\.(ts|sh)\b|\/(message|polling|websocket)\b|\b(addMessage|showMessage|newRow|showTime|messageBox|tooLong|sentAt|MAX_BODY_BYTES)\b|\b(calls|at|use) listen\b/;

/** For the mistakes whose usual explanation speaks of a lesson, or of a starter's page. */
export const WITHOUT_A_LESSON = new Map(
  Object.entries({
    "controls-missing": "The review could not find where to type, or what to press.",
    "refusal-not-400":
      "A status tells the caller what kind of thing went wrong. 400 means that the request itself is bad.",
    "time-not-shown": "With no time beside it, an old message looks like a new one.",
    "status-untrue":
      "The page says whether it is connected. People trust that to know if a quiet chat is really quiet.",
    "no-envelope":
      "A frame has no address. A field such as `type` lets the page tell a message from a like or an error on the same socket.",
    "root-not-newest": "The server's own address should lead to the newest page.",
    "no-like-button": "A person needs a button beside each message to react to it.",
    "no-dislike": "People can like a message. A dislike is missing, or changes the wrong count.",
    "one-page-only": "Reactions work on one page. People on the other do not see them arrive.",
    "like-lost-while-loading":
      "The like came between the history and the live stream, so it was missed, or counted in both.",
    "empty-list-refused": "An empty array is an array of strings: nothing in it breaks the rule.",
    "route-not-root":
      "The exercise's curl command goes to /, and your route is somewhere else. The other checks used your address.",
    wording:
      "The reply must match the exercise exactly, since a program may be reading it. A \\n stands for a line break.",
    "parser-not-hand-written":
      "A ready-made parser did the work. This exercise is about what such a parser does inside.",
    "express-json-not-used":
      "A hand-written parser still reads the body. In this exercise, express.json() takes over that job.",
    "body-undefined-500":
      "A request with no JSON Content-Type makes your code throw, since req.body is undefined. The server should refuse it calmly, with a 4xx.",
    "urlencoded-added":
      "A second parser was added, so that a request with no JSON Content-Type gets a success. The task is to change the request, not the server.",
    "accepts-any-type":
      "The server reads JSON whatever the Content-Type says. The task is to change the request, not the server.",
  }),
);

const LAST_STEP_REVIEWED = 7;

/** An app may make a later lesson's mistake, such as a chat that reads its bodies by hand. */
export async function mistakeOfApp(step: number, id: MistakeId): Promise<Mistake | undefined> {
  return (await findMistake(findStep(step), id)) ?? findMistake(findStep(LAST_STEP_REVIEWED), id);
}

/** Why a mistake matters, for someone who has not seen the workbook. */
export async function whyOf(step: number, id: MistakeId): Promise<string | undefined> {
  return WITHOUT_A_LESSON.get(id ?? "") ?? (await mistakeOfApp(step, id))?.why;
}
