// This file runs in the browser.

import { type Note, noteList } from "../draft-notes.ts";
import { chatControls } from "../page.ts";
import { me, meHooks } from "./account.ts";
import type { Client } from "./client.ts";
import { refresher } from "./refresher.ts";
import { showFailure } from "./view.ts";

interface Refused {
  id: string;
  room: string;
  message: string;
  reason: string;
}

/** Shows an author their late messages that were refused. Gives the function that reads them. */
export function refusedMessages(client: Client): () => void {
  const showNotes = noteList("Dismiss");

  function noteOf({ id, room, message, reason }: Refused): Note {
    function discard(): void {
      chatControls().messageBox.focus();
      client.call("dismiss-refused", { id }).then(refresh, showFailure);
    }
    return {
      words: `Your late message to ${room} was not sent. ${reason}`,
      text: message,
      discard,
    };
  }

  const refresh = refresher(client, async () => {
    const { id } = me;
    const found = id === undefined ? [] : ((await client.call("refused-messages")) as Refused[]);
    if (id === me.id) showNotes(new Map(found.map((each) => [each.id, noteOf(each)])));
  });
  let shownFor: string | undefined;
  meHooks.push(() => {
    if (shownFor !== me.id) showNotes(new Map());
    shownFor = me.id;
  });
  return refresh;
}
