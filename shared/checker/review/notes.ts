// Says how a page was used, so that a wrong guess is plain to see.
import { describePress, ROOM } from "../subject/page-use.ts";
import type { Chat } from "./chat.ts";

export function howItIsUsed({ page, address, use }: Chat): string {
  const { choice, join, send, hasNames, reactions } = use;
  const byName = send.name || join?.name ? "" : ", and gives a name when asked";
  const steps = [
    `opens ${address.origin}${address.path}${hasNames ? byName : ""}`,
    choice && `chooses "${choice.label}"`,
    join?.name && "types a name",
    join?.others.length && `types "${ROOM.answer}" in ${join.name ? "each other" : "the"} box`,
    join &&
      `presses ${describePress(join.press)}${join.creates ? ` (the first one ${describePress(join.creates)})` : ""}`,
    `types ${send.name ? "a name and " : ""}a message`,
    `presses ${describePress(send.press)}`,
  ].filter(Boolean);
  const counts = reactions?.dislike ? " It has likes and dislikes." : " It has likes.";
  const list = `${steps.slice(0, -1).join(", ")}, and ${steps.at(-1)}`;
  return `On ${page}, a person ${list}.${reactions ? counts : ""}`;
}
