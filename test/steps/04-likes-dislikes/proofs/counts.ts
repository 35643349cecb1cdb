// Mistakes of step 4 on a reaction's way from its button to its row.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const [store, view] = ["store.ts", "view.ts"].map(editsOf);
const SHOW = "showCounts(message.id, message.likes, message.dislikes);";
const SHOW_LIKES = 'row.likes.textContent = likes > 0 ? `${likes}` : "";';
const LIKE = '() => react("like")';
const FIND = "const message = messages.get(input.id);";

export const countMistakes = {
  "no-like-button": [view(["row.reactions.hidden = false;", ""])],
  "like-not-sent": [view([LIKE, '() => { row.likes.textContent = "1"; }'])],
  "id-unusable": [
    view(["{ id: message.id, reaction }", "{ id: message.messageId, reaction }"]),
    {
      ...store(["id: randomUUID()", "id: messages.size + 1"]),
      ...view(["{ id: message.id, reaction }", "{ id: `${message.id}`, reaction }"]),
    },
  ],
  "like-counted-twice": [
    {
      ...view(
        [LIKE, '() => { row.likes.textContent++; react("like"); }'],
        [
          'row.likes.textContent = likes > 0 ? `${likes}` : "";',
          "row.likes.textContent = Number(row.likes.textContent) + likes - (row.known ?? 0);\nrow.known = likes;",
        ],
      ),
    },
  ],
  "count-not-a-number": [
    {
      ...store(["    likes: 0,\n", ""]),
      ...view(['likes > 0 ? `${likes}` : "";\n  row.dis', "`${likes}`;\n  row.dis"]),
    },
  ],
  "no-dislike": [
    view(['row.dislikeButton.addEventListener("click", () => react("dislike"));', ""]),
    store(["message.dislikes += 1", "message.likes -= 1"]),
  ],
  "id-repeated": [store(["id: randomUUID()", "id: run"])],
  "totals-not-kept": [
    view(["addRow(message);\n  showCounts", "addRow(message);\n  else showCounts"]),
  ],
  "listener-called-at-once": [view([LIKE, 'react("like")'])],
  "id-zero": [
    store(["id: randomUUID()", "id: messages.size"], ["!isText(input.id)", "!input.id"]),
    store([FIND, `${FIND}\nif ([...messages.keys()].indexOf(input.id) <= 0) return undefined;`]),
  ],
  "wrong-message-counted": [
    store([FIND, "const message = [...messages.values()].find((each) => (each.id = input.id));"]),
  ],
  "wrong-row-updated": [
    view(["rows.get(id);", "[...rows.values()].at(-1);"]),
    view(["rows.get(id);", "likes + dislikes > 0 && [...rows.values()][0];"]),
  ],
  "counts-swapped": [
    store(['if (input.reaction === "like") ', 'if (input.reaction !== "like") ']),
    view([
      `addRow(message);\n  ${SHOW}`,
      `{\naddRow(message);\nshowCounts(message.id, message.dislikes, message.likes);\n} else ${SHOW}`,
    ]),
  ],
  "like-not-counted": [
    store(["message.likes += 1", "message.likes + 1"]),
    store(["message.dislikes += 1", "message.dislikes = 1"]),
  ],
  "count-not-shown": [view([SHOW_LIKES, ""])],
} satisfies WrongPrograms;
