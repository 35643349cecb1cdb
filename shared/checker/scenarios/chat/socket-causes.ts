import { ChatPage } from "../kit.ts";
import { whyMissing } from "./message-causes.ts";
import { carries, excerpt, framesTo, open } from "./people.ts";
import type { Cause } from "./posting-causes.ts";

/** How far a message from `sender` got on its way to `reader`'s socket. */
export async function whyNotPushed(
  sender: ChatPage,
  reader: ChatPage,
  text: string,
): Promise<Cause> {
  const { app } = sender;
  const seen = await whyMissing(reader, text);
  if (seen.mistake) return seen;
  const sent = sender.sent().findLast(carries(text));
  const other = app.pages
    .filter((page) => page instanceof ChatPage)
    .find((page) => framesTo(page).some(carries(text)));
  if (other) {
    const got = `The server sent it to ${other.name}'s socket, and not to ${reader.name}'s.`;
    const isEcho = other === sender && sent?.socket;
    return { ...seen, mistake: isEcho ? "echo-not-broadcast" : "not-to-everyone", got };
  }
  const speaksJson = framesTo(reader).some(({ body }) => /^\s*[{[]/.test(body));
  if (!sent?.socket)
    return { ...seen, mistake: speaksJson ? "transports-not-bridged" : "hello-only" };

  const traffic = sender.traffic();
  const answer = traffic.slice(traffic.indexOf(sent)).find((e) => framesTo(sender).includes(e));
  if (await (await open(app, "Dee", "polling")).comesToShow(text)) {
    const got = "The server stored it, and sent it to no socket.";
    return { ...seen, mistake: speaksJson ? "not-pushed" : "hello-only", got };
  }
  const answered = answer ? `\nIt answered: ${excerpt(answer.body)}` : "";
  const got = `The server got this frame, and stored nothing:\n${excerpt(sent.body)}${answered}`;
  return { ...seen, mistake: "command-mismatch", got };
}

/** Why a polling page that has heard of its own message does not show one from a socket. */
export async function whyNotBridged(
  sender: ChatPage,
  poller: ChatPage,
  text: string,
): Promise<Cause> {
  const seen = await whyMissing(poller, text);
  const isUntold = seen.mistake === "poll-not-woken" || seen.mistake === "message-not-delivered";
  const isApart = isUntold && (await sender.timesShown(text)) > 0;
  return isApart ? { ...seen, mistake: "transports-not-bridged" } : seen;
}
