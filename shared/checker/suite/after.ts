import type { Scenario } from "./checks-of.ts";

/** A scenario that is not run if one of these checks, or a check of these groups, has failed. */
export function after(earlier: string[], scenario: Scenario): Scenario {
  return (check) => {
    for (const name of earlier) check.buildsOn(name);
    return scenario(check);
  };
}
