// What the lessons ask of a socket's guards, beyond what any chat must do.
import type { Check } from "../kit.ts";
import { TOO_LONG } from "./altering.ts";
import { type Bad, expectRefused } from "./forged-messages.ts";
import { getsThrough, startForging } from "./forging.ts";
import { post, postMessage } from "./people.ts";
import { expectShown } from "./sending.ts";
import { anyFrame } from "./surviving.ts";

export async function surviveAnyFrame(check: Check): Promise<void> {
  const { ana, socket } = await anyFrame(check, "websocket");
  const { app } = ana;
  app.tried = "Sent invalid frames on another socket.";
  await post(app, "Still working");
  await expectShown(ana, "Still working");

  app.crashMeans = undefined;
  app.tried = "Opened another socket, and closed it.";
  await socket.close();
  await post(app, "Still here");
  await expectShown(ana, "Still here", { undelivered: "leaver-breaks-others" });
}

/** A page may send by POST, and its server still take the solution's frame. */
const solutionsFrame = (user: string, message: string): string =>
  JSON.stringify({ command: "send-message", message: { user, message } });

export async function refuseBadMessages(check: Check): Promise<void> {
  const forger = await startForging(check, "websocket", solutionsFrame);
  const { app, ana } = forger;
  const bad = ["   ", "", 5, undefined, {}].map((text): Bad => ["text", text]);
  if (!(await getsThrough(forger, "Over the socket"))) {
    check.notApplicable("the server accepts no message from another socket");
  }
  // The server may know the name already, and ignore the one in the frame.
  if ((await getsThrough(forger, "By another name", "Yan")) && (await ana.timesShown("Yan"))) {
    bad.push(["name", " "], ["name", 5], ["name", undefined]);
  }
  const long = await postMessage(app, { user: "Cleo", message: TOO_LONG });
  if (long.status >= 400) bad.push(["text", TOO_LONG]);
  await expectRefused(check, forger, bad, { accepted: "socket-skips-validation", needsName: true });
}
