// The callers whose replies are read word by word.
import { type Check, expect } from "../kit.ts";
import { type Answer, Endpoint, type Route } from "./endpoint.ts";
import {
  type Caller,
  ofPlace,
  ofRefusedCaller,
  ofSlip,
  questionOf,
  slipsIn,
} from "./reply-causes.ts";

const CALLERS: Caller[] = [
  ["Ahmed", ["Birds", "Bats", "Lizards", "Bees"]],
  [null, ["Bats"]],
  ["Ahmed", []],
  ["Mei Lin", ["Owls", "moths"]],
  [null, []],
  ["Gemma", ["Sea otters"]],
  [null, ["Sea otters", "Ants", "Ants"]],
];

async function askEach(check: Check, route: Route, answers: Answer[] = []): Promise<Answer[]> {
  const endpoint = await new Endpoint(check, route).start();
  for (const caller of CALLERS) answers.push(await endpoint.ask(questionOf(caller)));
  return answers;
}

async function askWhileItAnswers(check: Check, route: Route): Promise<Answer[]> {
  const answers: Answer[] = [];
  return askEach(check, route, answers).catch(() => answers);
}

/**
 * What one server said to each caller in turn, for as long as it answered. A right reply stands for
 * a new server's. A wrong one is asked for again, so that a leak is not taken for a slip.
 */
async function askInARow(endpoint: Endpoint): Promise<Answer[]> {
  const answers = await endpoint.check.once(askWhileItAnswers, endpoint.route);
  for (const [i, answer] of answers.entries()) {
    const isRight = answer.status < 300 && slipsIn(answer.text, CALLERS[i]).size === 0;
    if (isRight) endpoint.remember(questionOf(CALLERS[i]), answer);
  }
  return answers;
}

async function replyTo(endpoint: Endpoint, caller: Caller): Promise<string> {
  const { status, text } = await endpoint.ask(questionOf(caller));
  expect(status, ofRefusedCaller(caller, status)).toBeLessThan(300);
  return text;
}

/** No caller's reply has this slip. */
export const getNo = (slip: string) => async (endpoint: Endpoint) => {
  await askInARow(endpoint);
  for (const caller of CALLERS) {
    const text = await replyTo(endpoint, caller);
    expect(slipsIn(text, caller), await ofSlip(endpoint, caller, slip)).not.toContain(slip);
  }
};

export async function getBothSentences(endpoint: Endpoint): Promise<void> {
  // If the server crashed or hung on the way, that is played again, and ends this check.
  const { length } = await askInARow(endpoint);
  if (length < CALLERS.length) await askEach(endpoint.check, endpoint.route);
  await getNo("second-line-missing")(endpoint);
}

export async function getTheSameInAnyPlace(endpoint: Endpoint): Promise<void> {
  const inARow = await askInARow(endpoint);
  for (const [place, caller] of CALLERS.entries()) {
    const alone = await replyTo(endpoint, caller);
    const text = inARow.at(place)?.text ?? alone;
    expect(text, ofPlace(caller, place, alone, text)).toBe(alone);
  }
}

/** Whether a new server takes a caller with no name who asks about Owls. */
export async function answersAlone(endpoint: Endpoint): Promise<boolean> {
  const { tried } = endpoint.app;
  const { status } = await (await endpoint.start()).ask({ username: null, body: '["Owls"]' });
  endpoint.app.tried = tried;
  return status < 300;
}
