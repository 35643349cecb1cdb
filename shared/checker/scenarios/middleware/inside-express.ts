// What HTTP cannot show, and is observed in the running program.
import { type Blame, blame, expect, fail } from "../kit.ts";
import { type Answer, type Endpoint, JSON_TYPE } from "./endpoint.ts";
import { ofBody, ofExpressJson, ofLayers, ofNoUsername, ofUsername } from "./middleware-causes.ts";
import { ofChangedLetters } from "./request-causes.ts";

/** A scenario that fails if the usual request shows this cause. */
const without =
  (causeIn: (answer: Answer) => Blame | undefined) =>
  async (endpoint: Endpoint): Promise<void> => {
    const cause = causeIn(await endpoint.askWell());
    if (cause) fail(await endpoint.showing({}, cause));
  };

export const setsUsername = without(ofUsername);
export const setsBody = without(ofBody);
export const runsTwoMiddlewares = without(ofLayers);
export const usesExpressJson = without(ofExpressJson);

export async function setsNullUsername(endpoint: Endpoint): Promise<void> {
  const cause = ofNoUsername(await endpoint.askWell({ username: null }), await endpoint.askWell());
  if (cause) fail(await endpoint.showing({ username: null }, cause));
}

export async function parsesByHand(endpoint: Endpoint): Promise<void> {
  await (await endpoint.start()).attempt({ type: JSON_TYPE });
  const { traces } = await endpoint.app.server.observe();

  const got = "express.json, or body-parser behind it, parsed the body";
  const ownParser = blame("parser-not-hand-written", "your own call of JSON.parse", got);
  if (traces.some((trace) => trace.parsedByLibrary)) fail(ownParser);
}

/** If a plain subject gets to `req.body`, Zoë and 🐝 must get there as well. */
export function expectLettersInBody({ trace }: Answer, plain: Answer): void {
  const body = trace.added["req.body"];
  if (!body || !plain.trace.added["req.body"]?.includes("Bees")) return;
  const cause = ofChangedLetters(body, `req.body is ${body}`);
  for (const subject of ["Zoë", "🐝"]) expect(body, cause).toContain(subject);
}

export async function stopsAfterRefusing(endpoint: Endpoint): Promise<void> {
  endpoint.check.orElse("the route continues after it has refused a request");
  await endpoint.start();
  for (const body of ['["Bees"', '{"a": 1}', "[7]"]) {
    const { status, trace, errors, text } = await endpoint.ask({ body });
    if (status < 400) continue;

    const wentOn =
      trace.errorAfterReply ||
      trace.layers.some((layer) => layer.afterReply) ||
      errors.some(({ message }) => message.includes("after they are sent")) ||
      text.includes("You have requested information");
    const got = "The request was refused, and then more of your code ran for it.";
    if (wentOn) fail(blame("reply-without-stopping", "nothing runs after a refusal", got));
  }
}
