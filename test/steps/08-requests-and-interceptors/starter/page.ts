// This file runs in the browser.
import { createClient } from "./on-page.ts";

createClient().connect();
