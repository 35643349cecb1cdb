// This file runs in the browser.
import { createClient } from "../../solutions/08-requests-and-interceptors/on-page.ts";
import { stayingConnected } from "../../solutions/09-staying-connected/on-page.ts";
import { roomsAndPresence } from "./on-page.ts";

createClient().add(stayingConnected, roomsAndPresence).connect();
