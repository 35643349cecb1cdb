// This file runs in the browser.
import type { DirectMessage } from "../../shared/chat/calls/direct.ts";
import { me, meHooks } from "../../shared/chat/client/account.ts";
import type { Client } from "../../shared/chat/client/client.ts";
import { directPanel } from "../../shared/chat/client/direct-panel.ts";
import { newKey } from "../../shared/chat/client/staying-connected.ts";

export function showFeature(client: Client): void {
  const panel = directPanel();
  let newestShown = 0;

  function show({ id, from, to, message }: DirectMessage): void {
    const item = panel.newItem();
    item.from.textContent = from;
    item.to.textContent = to;
    item.text.textContent = message;
    panel.list.append(item.element);
    newestShown = id;
  }

  async function showCount(): Promise<void> {
    const count = me.id ? await client.call("unread-direct") : 0;
    panel.unread.textContent = count === 0 ? "" : `${count}`;
  }

  async function load(): Promise<void> {
    // Until the list has come, there may be older messages that this page has not shown.
    panel.readButton.disabled = true;
    const messages = me.id ? await client.call("direct-messages") : [];
    panel.list.replaceChildren();
    for (const message of messages as DirectMessage[]) show(message);
    panel.readButton.disabled = false;
    await showCount();
  }

  meHooks.push(() => load().catch(panel.showProblem));
  client.methods.set("direct-message", (message) => {
    show(message as DirectMessage);
    return showCount();
  });
  client.methods.set("direct-read", showCount);

  // Any change to the form makes it another message. Until then, every try has the same key.
  let key = newKey();
  panel.form.addEventListener("input", () => {
    key = newKey();
  });
  panel.form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const [to, message] = [panel.toBox.value, panel.messageBox.value];
    panel.showProblem("");
    try {
      await client.call("send-direct", { to, message, key });
      // On a slow line, the person may be typing the next one already.
      if (panel.messageBox.value === message) panel.messageBox.value = "";
    } catch (error) {
      panel.showProblem(error);
    }
  });

  panel.readButton.addEventListener("click", () => {
    client.call("read-direct", { upTo: newestShown }).catch(panel.showProblem);
  });
}
