// The callers whose replies are read word by word.
import type { Check } from "../kit.ts";
import { type Answer, Endpoint, type Route } from "./endpoint.ts";
import { type Caller, questionOf, slipsIn } from "./reply-causes.ts";

export const CALLERS: Caller[] = [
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
export async function askInARow(endpoint: Endpoint): Promise<Answer[]> {
  const answers = await endpoint.check.once(askWhileItAnswers, endpoint.route);
  for (const [i, answer] of answers.entries()) {
    const isRight = answer.status < 300 && slipsIn(answer.text, CALLERS[i]).size === 0;
    if (isRight) endpoint.remember(questionOf(CALLERS[i]), answer);
  }
  return answers;
}

/** If the server crashed or hung on the way, that is played again, and ends this check. */
export async function answersEveryCaller(endpoint: Endpoint): Promise<void> {
  const { length } = await askInARow(endpoint);
  if (length < CALLERS.length) await askEach(endpoint.check, endpoint.route);
}

/** Whether a new server takes a caller with no name who asks about Owls. */
export async function answersAlone(endpoint: Endpoint): Promise<boolean> {
  const { tried } = endpoint.app;
  const { status } = await (await endpoint.start()).ask({ username: null, body: '["Owls"]' });
  endpoint.app.tried = tried;
  return status < 300;
}
