import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "An account has both a name and an id, and a guest has neither.": [
    'on-page.ts: const count = me.name ? await client.call("unread-direct") : 0;',
    'on-page.ts: const messages = me.name ? await client.call("direct-messages") : [];',
  ],
  "The count is still shown. Only its call's failure would go to the console, and not to the page.":
    ["on-page.ts: showCount();", "on-page.ts: void (showCount());"],
  "The query below it finds the message that was just stored.": ["on-server.ts: void (added);"],
  "It matters only while the very first message of a database is on its way to the page.": [
    "on-page.ts: let newestShown = 1;",
  ],
  "The lesson does not ask to turn the button off while the list loads.": [
    "on-page.ts: without panel.readButton.disabled = true;",
    "on-page.ts: panel.readButton.disabled = false;",
  ],
  "The number is used only for a person with no messages, and no id is below 1.": [
    "on-server.ts: [accountIdOf(caller), newestFirst.at(-1)?.id ?? 1],",
  ],
} satisfies Harmless;
