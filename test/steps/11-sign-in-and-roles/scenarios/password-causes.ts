// Why a right password was not known. This runs in the process that holds the learner's code.
import type { MistakeId } from "../../../../shared/checker/finding.ts";
import { calls, type Hashing } from "./crypto-spies.ts";

export const SPELLINGS = ["hex", "base64", "base64url"] as const;

export const bytesOf = (value: unknown): Buffer =>
  value instanceof Uint8Array ? Buffer.from(value) : Buffer.from(`${value}`);

/** The first thing that isRightPassword did unlike hashPassword: a mistake's id, and its sign. */
export function faultSince(made?: Hashing): [MistakeId, string] | undefined {
  const [again, compared] = [calls.hashes[0], calls.comparisons[0]];
  if (!made) return undefined;
  if (!again) return [null, "slowHash was not called, so there is no new hash to compare."];
  if (again.cost !== made.cost) {
    const isFixed = again.cost > 1 && made.cost < 10;
    const sign = `slowHash got the cost ${again.cost}, and the hash was made with ${made.cost}.`;
    return [isFixed ? "cost-not-stored" : "cost-misread", sign];
  }
  if (!again.hash) return ["hash-not-awaited", "isRightPassword ended before slowHash did."];
  if (again.password !== made.password) return [null, "slowHash did not get the same password."];
  if (!bytesOf(again.salt).equals(bytesOf(made.salt))) {
    return ["password-misjudged", "slowHash got another salt than the hash was made with."];
  }
  if (!compared)
    return ["password-misjudged", "The new hash is right. timingSafeEqual was not called."];
  const odd = compared.find((each) => !(each instanceof Uint8Array && made.hash?.equals(each)));
  if (odd === undefined) return undefined;
  if (SPELLINGS.some((spelling) => made.hash?.toString(spelling) === `${odd}`)) {
    return ["hash-not-decoded", "timingSafeEqual got the hash as text, and not as its bytes."];
  }
  return [null, "timingSafeEqual got something that is not the hash that hashPassword made."];
}
