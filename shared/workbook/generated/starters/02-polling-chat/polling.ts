// This file runs in the browser.
import { pause, showConnection } from "../../shared/chat/page.ts";
import type { Message } from "./store.ts";
import { sendOnSubmit, showMessage } from "./view.ts";

async function keepPolling(): Promise<void> {
  // TODO 6: ask the server for what is new, show it, and ask again, for as long as the page is
  // open. A request can fail, and a reply can be slow.
}

sendOnSubmit();
keepPolling();
