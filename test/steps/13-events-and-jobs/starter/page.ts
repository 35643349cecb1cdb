// This file runs in the browser.
import { durableChat } from "../../solutions/12-durable-chat/on-page.ts";
import { eventsAndJobs } from "./on-page.ts";

durableChat().add(eventsAndJobs).connect();
