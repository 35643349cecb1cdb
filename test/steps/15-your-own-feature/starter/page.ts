// This file runs in the browser.
import { durableChat } from "../../solutions/12-durable-chat/on-page.ts";
import { eventsAndJobs } from "../../solutions/13-events-and-jobs/on-page.ts";
import { showFeature } from "./on-page.ts";

durableChat().add(eventsAndJobs, showFeature).connect();
