// This file runs in the browser.
import { serverName } from "../../shared/chat/client/server-name.ts";
import { durableChat } from "../../solutions/12-durable-chat/on-page.ts";
import { eventsAndJobs } from "../../solutions/13-events-and-jobs/on-page.ts";

durableChat().add(eventsAndJobs, serverName).connect();
