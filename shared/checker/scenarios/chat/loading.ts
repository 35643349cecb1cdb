import type { WireEvent } from "../../../wire/events.ts";
import { type App, ChatPage } from "../kit.ts";

const kindOf = ({ socket, kind, direction }: WireEvent) => `${socket} ${kind} ${direction}`;

/**
 * Loads a page once for each kind of traffic that loading it causes: the request for its socket,
 * the answer, a fetch, and so on. Each time, that one thing is held up while `meanwhile` happens.
 */
export async function atEveryPointOfLoading(
  app: App,
  path: string,
  ready: (page: ChatPage) => Promise<unknown>,
  meanwhile: (turn: number) => Promise<unknown>,
  check: (page: ChatPage, turn: number) => Promise<unknown>,
): Promise<void> {
  const rehearsal = await new ChatPage(app, "Ana").open(path);
  await ready(rehearsal);
  const kinds = new Set(rehearsal.traffic().map(kindOf));
  await rehearsal.close();

  for (const [turn, kind] of [...kinds].entries()) {
    app.timeline.startHere();
    const page = new ChatPage(app, "Ana");
    let held: ReturnType<App["wire"]["hold"]>;
    const isIt = (event: WireEvent) => event.lane === "Ana" && kindOf(event) === kind;
    await page.open(path, { beforeScripts: () => (held = app.wire.hold(isIt, { once: true })) });
    await app.until(() => held.caught.length > 0);
    await meanwhile(turn);
    held.release();
    await check(page, turn);
    await page.close();
  }
}
