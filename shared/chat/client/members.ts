// This file runs in the browser.
import { find } from "../find.ts";
import type { Client } from "./client.ts";
import { refresher } from "./refresher.ts";
import { looksPrivate } from "./room-name.ts";

interface Member {
  id: string;
  name: string;
  owner: boolean;
}

interface Dialog {
  myId(): string | undefined;
  remove(name: string): void;
}

/** The members of the private room that is shown. Gives the function that reads them again. */
export function memberList(client: Client, { myId, remove }: Dialog): () => void {
  const list = find("#members", HTMLUListElement);

  function itemOf({ id, name, owner }: Member, isMyRoom: boolean): HTMLLIElement {
    const item = document.createElement("li");
    item.appendChild(document.createElement("bdi")).textContent = name;
    if (owner) {
      item.appendChild(document.createElement("small")).textContent = "Owner";
    } else if (isMyRoom || id === myId()) {
      const button = item.appendChild(document.createElement("button"));
      const label = isMyRoom ? "Remove" : "Leave";
      Object.assign(button, { type: "button", textContent: label, onclick: () => remove(name) });
      if (isMyRoom) button.setAttribute("aria-label", `Remove ${name}`);
    }
    return item;
  }

  function show(members: Member[]): void {
    const isMyRoom = members.some(({ id, owner }) => owner && id === myId());
    // A button that goes would drop the keyboard's place.
    if (list.contains(document.activeElement)) list.focus();
    list.replaceChildren(...members.map((member) => itemOf(member, isMyRoom)));
    list.hidden = members.length === 0;
  }

  document.addEventListener("room-changed", () => show([]));
  return refresher(client, async () => {
    const { room } = client;
    if (!looksPrivate(room) || myId() === undefined) return show([]);
    const members = (await client.call("members", { room })) as Member[];
    if (room === client.room) show(members);
  });
}
