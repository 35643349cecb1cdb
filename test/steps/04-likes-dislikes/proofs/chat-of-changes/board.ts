import { chatControls, newRow } from "../../../../../shared/chat/page.ts";

const { form, userBox, messageBox, list } = chatControls();
const rows = [];
export const seen = { count: 0 };

export function apply({ n, command, who, what, target }, vote) {
  if (n !== seen.count + 1) return;
  seen.count = n;
  if (command !== "said") {
    rows[target][command === "up" ? "likes" : "dislikes"].textContent++;
    return;
  }
  const row = newRow();
  rows[n] = row;
  row.user.append(who);
  row.text.append(what);
  row.reactions.hidden = false;
  row.likeButton.onclick = () => vote({ command: "up", target: n });
  row.dislikeButton.onclick = () => vote({ command: "down", target: n });
  list.prepend(row.element);
}

export function onSay(say) {
  form.onsubmit = () => {
    say(userBox.value, messageBox.value);
    messageBox.value = "";
    return false;
  };
}
