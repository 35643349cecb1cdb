// This file runs in the browser.
import { createClient } from "../../solutions/08-requests-and-interceptors/on-page.ts";
import { stayingConnected } from "./on-page.ts";

createClient().add(stayingConnected).connect();
