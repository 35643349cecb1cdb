// This file runs in the browser.
import {
  clearIfRestarted,
  showConnection,
  showProblem,
  socketAddress,
} from "../../shared/chat/page.ts";
import type { ToPage } from "./sockets.ts";
import { sendOnSubmit, showMessage } from "./view.ts";

let cursor = "";

function connect(): void {
  const socket = new WebSocket(socketAddress(`/?since=${cursor}`));
  socket.addEventListener("open", () => showConnection("connected"));
  socket.addEventListener("message", (event) => receive(JSON.parse(event.data)));
  socket.addEventListener("close", () => {
    showConnection("offline");
    setTimeout(connect, 2000);
  });
}

function receive(envelope: ToPage): void {
  switch (envelope.command) {
    case "history":
      clearIfRestarted(envelope.run);
      for (const message of envelope.messages) showMessage(message);
      break;
    case "new-message":
      showMessage(envelope.message);
      break;
    case "error":
      showProblem(envelope.error);
      return;
  }
  cursor = envelope.cursor;
}

sendOnSubmit();
connect();
