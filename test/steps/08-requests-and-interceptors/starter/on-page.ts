// This file runs in the browser.
import { callBar } from "../../shared/chat/client/call-bar.ts";
import { Client } from "../../shared/chat/client/client.ts";
import { retry, timeout } from "../../shared/chat/client/interceptors.ts";
import { chatView } from "../../shared/chat/client/view.ts";
import { socketAddress } from "../../shared/chat/page.ts";
import { chain, only } from "./chain.ts";
import { createRequests } from "./requests.ts";

/** The page that every later step adds to. */
export function createClient(): Client {
  const client = new Client({ chain, createRequests }, socketAddress("/"));
  client.add(chatView, callBar);
  // Reading twice does no harm. Sending twice would, so only "history" is tried again.
  client.use(only("history", retry(3)), only("history", timeout(2000)));
  return client;
}
