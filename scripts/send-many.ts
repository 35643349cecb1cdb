// Sends more than a page of messages to the lobby of a running chat of part two, as a guest.
//   npx tsx scripts/send-many.ts [PORT]
import { setTimeout as sleep } from "node:timers/promises";
import { PAGE_SIZE } from "../shared/chat/calls/messages.ts";

const COUNT = PAGE_SIZE + 20;
const port = process.argv[2] ?? (process.env.PORT || "3000");

function stop(reason: string): never {
  console.error(reason);
  process.exit(2);
}

/** Sends one message. If that is too fast for the rate limit, it waits as long as it is told to. */
async function send(message: string): Promise<void> {
  const reply = await fetch(`http://localhost:${port}/call/send-message`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ user: "Counting robot", message }),
  }).catch(() =>
    stop(`No chat answers on port ${port}. Start it, or put its port after this command.`),
  );
  const text = await reply.text();
  if (reply.ok) return;
  if (reply.status !== 429) stop(`The chat said ${reply.status}: ${text.slice(0, 200)}`);
  await sleep(Number(reply.headers.get("Retry-After") ?? 1) * 1000);
  return send(message);
}

if (!/^\d{1,5}$/.test(port)) stop("The port must be a number, such as 3000.");
console.log(`Sending ${COUNT} messages to the lobby, as fast as the rate limit allows.`);
for (let number = 1; number <= COUNT; number++) await send(`Message ${number} of ${COUNT}`);
console.log("Done. Reload the page, and scroll up.");
