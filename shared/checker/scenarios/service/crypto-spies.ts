// Notes what the learner's code gives to node:crypto. It must be imported before that code, which
// may take the functions out of the module as it loads.
import crypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import type { Surroundings } from "./trial-server.ts";

export interface Hashing {
  password: string;
  salt: Buffer;
  cost: number;
  hash?: Buffer;
}

/** Each scrypt hash that did not hold the server up, and the arguments of each comparison. */
export const calls = { hashes: [] as Hashing[], comparisons: [] as unknown[][] };

const { scrypt, timingSafeEqual } = crypto;

crypto.scrypt = (password, salt, length, ...rest) => {
  const [done, options = {}] = rest.reverse();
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
