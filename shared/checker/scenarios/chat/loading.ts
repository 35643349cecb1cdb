import type { WireEvent } from "../../../wire/events.ts";
import type { Rule } from "../../../wire/rules.ts";
import { type App, ChatPage, type Check, fail } from "../kit.ts";
import { open, post } from "./people.ts";
import { expectShown } from "./sending.ts";

/** Something more to do and to look for at each point of loading. Opening pages is what takes time. */
export interface Alongside {
  meanwhile(turn: number): Promise<unknown>;
  check(page: ChatPage, turn: number): Promise<unknown>;
}

const kindOf = ({ socket, kind, direction }: WireEvent): string => `${socket} ${kind} ${direction}`;

/**
 * Loads a page once for each kind of traffic that loading it causes: the request for its socket,
 * the answer, a fetch, and so on. Each time, that one thing is held up while a message is sent.
 */
export async function missesNothingWhileLoading(
  check: Check,
  alongside?: (app: App) => Promise<Alongside | undefined>,
): Promise<void> {
  const app = await check.start();
  const sent = ["Earlier on"];
  await post(app, ...sent);
  const more = await alongside?.(app);
  const rehearsal = await open(app, "Ana", "websocket");
  await rehearsal.comesToShow(sent);
  const kinds = new Set(rehearsal.traffic().map(kindOf));
  await rehearsal.close();

  for (const [turn, kind] of [...kinds].entries()) {
    app.timeline.startHere();
    const page = new ChatPage(app, "Ana");
    let held: Rule | undefined;
    const isIt = (event: WireEvent): boolean => event.lane === "Ana" && kindOf(event) === kind;
    await page.open("websocket", {
      beforeScripts: () => (held = app.wire.hold(isIt, { once: true })),
    });
    await app.until(() => held?.caught.length);
    const text = `Hello ${turn + 1}?`;
    sent.push(text);
    await post(app, text);
    await more?.meanwhile(turn);
    held?.release();
    const suspects = { undelivered: "history-gap", arrived: "history-gap" };
    const gap = await check.findingFrom(() => expectShown(page, sent, suspects));
    if (gap) {
      // A page that hears nothing later either has more than a gap.
      app.tried =
        "Another page came and left. This one opened slowly, and then a message was sent.";
      await post(app, "And now?");
      await expectShown(page, "And now?");
      fail(gap);
    }
    await more?.check(page, turn);
    await page.close();
  }
}
