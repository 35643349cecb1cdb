// Step 9's pieces at work in the whole chat, on a line that fails.

import {
  carries,
  expectOnce,
  openCaughtUp,
  post,
} from "../../../../shared/checker/scenarios/chat/people.ts";
import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import type { WireEvent } from "../../../../shared/wire/events.ts";

export async function storesOnceWhenReplyIsLost(check: Check): Promise<void> {
  const app = await check.start();
  const [ana] = await openCaughtUp(app, "websocket", "Ana");
  const isAnswer = (event: WireEvent): boolean =>
    event.direction === "to-page" && carries("Did it arrive?")(event);
  app.wire.fail(isAnswer, { once: true });
  await ana.send("Did it arrive?");
  await ana.send("Typed while offline");
  await app.wait(5000);

  await expectOnce(ana, "Did it arrive?", null, { doubled: "key-changes" });
  await expectOnce(ana, "Typed while offline", null, { doubled: "key-changes" });
}

export async function leavesSilentLine(check: Check): Promise<void> {
  const app = await check.start({ env: { HEARTBEAT_SECONDS: "0" } });
  const [ana] = await openCaughtUp(app, "websocket", "Ana");
  const exchange = ana.traffic().at(-1)?.exchange;
  app.wire.hold((event) => event.exchange === exchange);
  await post(app, "Are you there?");

  await expectOnce(ana, ["Are you there?", "Earlier on"], null, { withinMs: 40_000 });
}
