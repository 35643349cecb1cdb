import { type Assertion, expect as vitestExpect } from "vitest";
import { type Blame, Failure } from "../finding.ts";

/**
 * Vitest's `expect`, with a finding in place of the message.
 *
 *     expect(reply.status, blame("rejects-with-500", "a 4xx status")).toBeLessThan(500);
 */
export function expect<T>(actual: T, finding?: Blame): Assertion<T> {
  const assertion = vitestExpect(actual);
  if (!finding) return assertion;
  const blaming: ProxyHandler<Assertion<T>> = {
    get(self, name) {
      const matcher: unknown = Reflect.get(self, name);
      if (name === "not") return new Proxy(matcher as Assertion<T>, blaming);
      return (...args: unknown[]): void => {
        try {
          Reflect.apply(matcher as () => void, self, args);
        } catch (error) {
          throw Object(error).name === "AssertionError" ? new Failure(finding, actual) : error;
        }
      };
    },
  };
  return new Proxy(assertion, blaming);
}
