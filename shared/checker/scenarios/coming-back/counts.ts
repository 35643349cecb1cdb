// The story of pages that leave and come back, with likes and dislikes in it.

import type { Check } from "../kit.ts";
import { judgedPage } from "../reactions/either-page.ts";
import { agreesAfterDrop, outlivesLeavers } from "./checks.ts";

export async function countsOutliveLeavers(check: Check): Promise<void> {
  const kind = await judgedPage(check);
  await outlivesLeavers(check, { kind, reacts: true });
  // A socket page with no reactions is still held to step 3.
  if (kind === "polling" && !check.subject.isOwnShape) {
    await outlivesLeavers(check, { kind: "websocket" });
  }
}

export async function countsCatchUp(check: Check): Promise<void> {
  check.orElse("a page that has connected again differs from a new one");
  await agreesAfterDrop(check, { kind: await judgedPage(check), reacts: true });
}
