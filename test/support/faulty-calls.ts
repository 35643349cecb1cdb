// Calls from a page that are late or lost, for the cases of steps 8 and 9.
import { onTestFinished, vi } from "vitest";
import { answer } from "../../shared/chat/calls/json-rpc.ts";
import { pause } from "../../shared/chat/chat-parts.ts";
import { retry, timeout } from "../../shared/chat/client/interceptors.ts";
import { chain } from "../../solutions/08-requests-and-interceptors/chain.ts";
import { createRequests } from "../../solutions/08-requests-and-interceptors/requests.ts";
import { serveInProcess } from "./service-in-process.ts";

export const MINUTE = 60_000;
export const draft = (message) => ({ room: "lobby", user: "Ana", message });
export const storedIn = ({ store }) => store.newest({ room: "lobby", upTo: Infinity, limit: 100 });

/** A page's calls to a service, on a fake clock. The faults count requests from 1. */
export async function pageWith({ delay = () => 0, losesReply = () => false }) {
  const { service } = await serveInProcess();
  vi.useFakeTimers({ now: 0 });
  onTestFinished(() => void vi.useRealTimers());
  const caller = { transport: "socket", id: "page", address: "" };
  const sentAt = [];
  const requests = createRequests(async (request) => {
    const nth = sentAt.push(Date.now() / 1000);
    if (delay(nth) === Infinity) return;
    if (delay(nth) > 0) await pause(delay(nth));
    const reply = await answer(request, (method, params) =>
      service.call({ method, params, caller }),
    );
    if (!losesReply(nth)) requests.receive(reply);
  });
  const askServer = ({ method, params }) => requests.call(method, params);
  const deliver = (letter) => requests.call("send-message", letter);
  return { service, sentAt, deliver, tools: { chain, retry, timeout, askServer } };
}

/** Lets a minute pass. Gives how the promise ended, and at which second. */
export async function endOf(promise) {
  const ended = promise.then(
    () => ["result", Date.now() / 1000],
    () => ["error", Date.now() / 1000],
  );
  await vi.advanceTimersByTimeAsync(MINUTE);
  return ended;
}
