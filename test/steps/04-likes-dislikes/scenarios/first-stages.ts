// What can be seen of reactions that are half built, on whichever page has got further.
import { open, post } from "../../../../shared/checker/scenarios/chat/people.ts";
import {
  type ChatPage,
  type Check,
  describeCounts,
  type PageKind,
} from "../../../../shared/checker/scenarios/kit.ts";
import { FIRST, press, SECOND } from "../../../../shared/checker/scenarios/reactions/scene.ts";
import { aLikeReachesEveryone } from "../../../../shared/checker/scenarios/reactions/stories.ts";
import { inParts } from "../../../../shared/checker/scenarios/stories.ts";
import { holdsOnOnePage } from "./either-page.ts";

export const liked = inParts((check) => holdsOnOnePage(check, aLikeReachesEveryone));

function onEitherPage(getsThere: (page: ChatPage, kind: PageKind) => Promise<boolean>) {
  return liked.asFarAs(async (check: Check) => {
    for (const kind of ["websocket", "polling"] as const) {
      const app = await check.start();
      await post(app, FIRST, SECOND);
      const ana = await open(app, "Ana", kind);
      if ((await ana.comesToShow([FIRST, SECOND])) && (await getsThere(ana, kind))) return true;
    }
    return false;
  });
}

export const hasButtons = onEitherPage(
  async (ana) => (await ana.react(FIRST, "like")) && ana.react(SECOND, "dislike"),
);

export const saysWhichAndHow = onEitherPage(async (ana) => {
  const presses = [
    await press(ana, FIRST, "like"),
    await press(ana, SECOND, "like"),
    await press(ana, SECOND, "dislike"),
  ];
  const sent = presses.flatMap((each) => each?.sent() ?? []);
  return new Set(sent.map(({ method, url, body }) => method + url + body)).size === presses.length;
});

export const keepsTotals = onEitherPage(async (ana, kind) => {
  await ana.react(FIRST, "like");
  await ana.react(SECOND, "dislike");
  const ben = await open(ana.app, "Ben", kind);
  return ben.app.until(
    async () =>
      (await ben.counts(FIRST)) === describeCounts(1, 0) &&
      (await ben.counts(SECOND)) === describeCounts(0, 1),
  );
});
