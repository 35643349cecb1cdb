// This file runs in the browser.
import type { Client } from "../../shared/chat/client/client.ts";
import { failedJobs } from "../../shared/chat/client/failed-jobs.ts";
import { mentionNotices } from "../../shared/chat/client/mentions.ts";
import { sendLater } from "../../shared/chat/client/send-later.ts";

export function eventsAndJobs(client: Client): void {
  client.add(mentionNotices, sendLater, failedJobs);
}
