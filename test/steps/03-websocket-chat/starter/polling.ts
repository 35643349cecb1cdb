// This file runs in the browser.
import { clearIfRestarted, pause, showConnection } from "../../shared/chat/page.ts";
import type { Message } from "./store.ts";
import { sendOnSubmit, showMessage } from "./view.ts";

async function keepPolling(): Promise<void> {
  let cursor = "";
  // The first request does not wait, so that the page soon knows that it is connected.
  let wait = 0;
  while (true) {
    try {
      // With its cache on, a browser makes a second tab queue behind the first for one address.
      const response = await fetch(`/messages?since=${cursor}&wait=${wait}`, { cache: "no-store" });
      if (!response.ok) throw new Error(`The server answered ${response.status}.`);
      const news: { run: string; cursor: string; messages: Message[] } = await response.json();
      clearIfRestarted(news.run);
      for (const message of news.messages) showMessage(message);
      cursor = news.cursor;
      wait = 25;
      showConnection("connected");
    } catch (error) {
      console.error(error);
      showConnection("offline");
      wait = 0;
      await pause(2000);
    }
  }
}

sendOnSubmit();
keepPolling();
