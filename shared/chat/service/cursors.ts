// A cursor names a store, a position in it, and the changes that led there: "STORE_POSITION-MARK".
// After a backup is restored, the same positions go to other changes. The mark tells them apart.
import { createHash } from "node:crypto";
import type { Change } from "./store.ts";

/** How many positions a mark is made from. One is too few: the same message can be liked again. */
export const MARKED_POSITIONS = 20;

/** `recent` holds the changes at the marked positions, which end with `position`. */
export function cursorOf(storeId: string, position: number, recent: Change[]): string {
  // Only what stays the same is used, whatever happens to a message later.
  const names = recent.map((change) => `${change.position} ${change.kind} ${change.message.id}`);
  const mark = createHash("sha256").update(names.join()).digest("hex").slice(0, 8);
  return `${storeId}_${position}-${mark}`;
}

/** Undefined for anything but a cursor of this store. */
export function positionIn(storeId: string, cursor: unknown): number | undefined {
  const parts = typeof cursor === "string" ? /^(.*)_(\d{1,15})-\w{8}$/.exec(cursor) : null;
  return parts?.[1] === storeId ? Number(parts[2]) : undefined;
}
