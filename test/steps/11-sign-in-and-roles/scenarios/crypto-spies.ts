// Notes what the learner's code gives to node:crypto. It must be imported before that code, which
// may take the functions out of the module as it loads.
import crypto, { type BinaryLike, type ScryptOptions } from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import type { Surroundings } from "../../../../shared/checker/scenarios/trials/kit.ts";

export interface Hashing {
  password: BinaryLike;
  salt: BinaryLike;
  cost: number;
  hash?: Buffer;
}

/** Each scrypt hash that did not hold the server up, and the arguments of each comparison. */
export const calls: { hashes: Hashing[]; comparisons: unknown[][] } = {
  hashes: [],
  comparisons: [],
};

const { scrypt, timingSafeEqual } = crypto;

type Done = Parameters<typeof scrypt>[4];
type Rest = [Done] | [ScryptOptions, Done];

crypto.scrypt = (password: BinaryLike, salt: BinaryLike, length: number, ...rest: Rest) => {
  const [options = {}, done] = rest.length === 2 ? rest : [undefined, ...rest];
  const cost = Math.log2(options.N ?? options.cost ?? 16_384);
  const hashing: Hashing = { password, salt, cost };
  calls.hashes.push(hashing);
  scrypt(password, salt, length, options, (error, hash) => {
    hashing.hash = hash;
    done(error, hash);
  });
};
crypto.timingSafeEqual = (a, b) => {
  calls.comparisons.push([a, b]);
  return timingSafeEqual(a, b);
};
syncBuiltinESMExports();

/** Takes the spies away when the trial has ended. */
export const spying: Surroundings = () => () => {
  Object.assign(crypto, { scrypt, timingSafeEqual });
  syncBuiltinESMExports();
};
