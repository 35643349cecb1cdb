// What is asked only of the page that has the reactions.

import {
  agreesAfterDrop,
  countsOutliveLeavers,
  outlivesLeavers,
} from "../../../../shared/checker/scenarios/coming-back/checks.ts";
import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import {
  expectUnknownIdIgnored,
  expectUnknownReactionRefused,
  learnToReact,
} from "../../../../shared/checker/scenarios/reactions/guards.ts";
import { expectCounts, FIRST } from "../../../../shared/checker/scenarios/reactions/scene.ts";
import { judgedPage } from "./either-page.ts";

export async function refuseUnknownValues(check: Check): Promise<void> {
  const reacting = await learnToReact(check, await judgedPage(check));
  const { app, ana, ben, kind, id } = reacting;
  if (kind.length > 0) await expectUnknownReactionRefused(reacting);
  if (id.length > 0) await expectUnknownIdIgnored(reacting);

  // A count that the server changed in silence shows with the next real like.
  app.tried = "Some reactions that must change nothing. Then a second real like.";
  await ben.react(FIRST, "like");
  await expectCounts(ana, FIRST, [2, 0]);
}

export async function outlivesLeaversOnBoth(check: Check): Promise<void> {
  const kind = await judgedPage(check);
  await countsOutliveLeavers(check, kind);
  // A socket page with no reactions is still held to step 3.
  if (kind === "polling") await outlivesLeavers(check, { kind: "websocket" });
}

export async function agreesOnReturn(check: Check): Promise<void> {
  check.orElse("a page that has connected again differs from a new one");
  await agreesAfterDrop(check, { kind: await judgedPage(check), reacts: true });
}
