// Why a correct request got the wrong reply, where the reply alone shows it.
import { type Blame, blame } from "../kit.ts";

export function ofGoodRequest(status: number, refused = "valid-request-refused"): Blame {
  return blame(status >= 500 ? "valid-request-500" : refused, "status 200");
}

export function ofChangedLetters(seen: string, got?: string): Blame {
  return blame(/Zo(Ã«|C\+|\uFFFD)/.test(seen) ? "latin1-body" : null, "Zoë and 🐝, unchanged", got);
}
