import { randomBytes, timingSafeEqual } from "node:crypto";
import { slowHash } from "../../shared/chat/service/scrypt.ts";

/** The text to store in place of a password. It holds all that is needed to check one. */
export async function hashPassword(password: string, cost: number): Promise<string> {
  // TODO 1: This stores the password itself. Store its slow hash, with a new salt and the cost.
  return password;
}

/** `stored` came from `hashPassword`, perhaps long ago, and with another cost than today's. */
export async function isRightPassword(password: string, stored: string): Promise<boolean> {
  // TODO 2: Hash this password in the same way as the stored one, and compare the two hashes.
  return password === stored;
}
