import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const chain = editsOf("chain.ts");
const STEP = "return interceptors[position](call, (passedOn) => runFrom(position + 1, passedOn));";
export const BEGIN = "return (call) => runFrom(0, call);";

/** A chain that counts its place in one variable, which is declared by `outside` or `inside`. */
const counting = (outside: string, inside: string) =>
  chain([
    BEGIN,
    `${outside}
    return (first) => {
      ${inside}
      const next = async (call) => {
        const interceptor = interceptors[at++];
        return interceptor ? interceptor(call, next) : handler(call);
      };
      return next(first);
    };`,
  ]);

export const chainMistakes = {
  "chain-skips": [
    chain(["position === interceptors.length", "position >= interceptors.length - 1"]),
  ],
  "never-ends": [chain([BEGIN, "return (call) => { while (call.method); };"])],
  "chain-order": [chain(["interceptors[position](", "interceptors.at(-1 - position)("])],
  "result-lost": [
    chain(["=> runFrom(position + 1, passedOn))", "=> { runFrom(position + 1, passedOn); })"]),
    chain(["? interceptor(call, next)", "? void interceptor(call, next)"]),
    chain(["return interceptors[position]", "interceptors[position]"]),
  ],
  "changed-call-lost": [chain(["(position + 1, passedOn)", "(position + 1, call)"])],
  "chain-cannot-stop": [
    chain([
      STEP,
      `let went = false;
          const result = await interceptors[position](call, (c) => ((went = true), runFrom(position + 1, c)));
          return went ? result : runFrom(position + 1, call);`,
    ]),
    chain([
      STEP,
      `let went = false;
          const result = await interceptors[position](call, (c) => ((went = true), runFrom(position + 1, c)));
          return went || result !== undefined ? result : runFrom(position + 1, call);`,
    ]),
  ],
  "chain-shares-position": [counting("let at = 0;", "at = 0;")],
  "chain-not-async": [
    chain(["async function runFrom", "function runFrom"]),
    chain(
      ["async function runFrom", "function runFrom"],
      [BEGIN, "return async (call) => runFrom(0, call);"],
    ),
  ],
  "retry-skips-interceptors": [counting("", "let at = 0;")],
  "only-not-selective": [
    chain([": next(call))", ": undefined)"]),
    chain(["call.method === method", "call.method.startsWith(method)"]),
  ],
  "chain-repeats": [
    chain(["position + 1", "position"]),
    chain([
      BEGIN,
      "return async (call) => { for (const each of interceptors) await each(call, handler); return handler(call); };",
    ]),
  ],
  "next-not-a-function": [
    chain(["(passedOn) => runFrom(position + 1, passedOn)", "runFrom(position + 1, call)"]),
  ],
} satisfies WrongPrograms;
