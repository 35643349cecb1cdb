// This file runs in the browser.
import { durableChat } from "./on-page.ts";

durableChat().connect();
