import { API, show } from "./chat.js";

let since = 0;

async function poll() {
  try {
    const response = await fetch(`${API}/messages?since=${since}`);
    for (const message of await response.json()) {
      show(message);
      since = Math.max(since, message.version);
    }
  } catch (error) {
    console.error(error);
  }
  setTimeout(poll, 1000);
}

poll();
