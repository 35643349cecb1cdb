// Mistakes of step 4 on a reaction's way from its button to its row.
import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const [store, view] = ["store.ts", "view.ts"].map(editsOf);
const SHOW = "showCounts(message.id, message.likes, message.dislikes);";
const SHOW_LIKES = 'row.likes.textContent = likes > 0 ? `${likes}` : "";';
const FIND = "const message = messages.get(input.id);";

export const countMistakes: Mistake[] = [
  {
    id: "listener-called-at-once",
    why: "The function that sends a reaction runs when the row is made, and not when the button is pressed. It was called, in place of being given to the button.",
    hints: [
      "When does react() run, if you write it with its brackets?",
      "Look at what you give to addEventListener, or to onclick. Is it a function, or the result of one?",
      'Wrap the call in a function: () => react("like").',
    ],
    wrong: [view(['() => react("like")', 'react("like")'])],
  },
  {
    id: "id-zero",
    why: "The first message has the id 0, or the position 0. In an if, 0 counts as false, so it is taken for no message at all.",
    hints: [
      "What is !0?",
      "Look for a test such as if (!id) or if (index > 0), in the server and in the page.",
      "Say just what you mean: id === undefined, or index === -1. Or test the message that you found, and not its number.",
    ],
    wrong: [
      store(["id: randomUUID()", "id: messages.size"], ["!isText(input.id)", "!input.id"]),
      store([FIND, `${FIND}\nif ([...messages.keys()].indexOf(input.id) <= 0) return undefined;`]),
    ],
  },
  {
    id: "wrong-row-updated",
    why: "The page put the count beside another message than the one that it belongs to.",
    hints: [
      "How does your page find the row for this news?",
      "Look for document.querySelector, which finds the first match in the whole page, and for one variable that all rows share.",
      "Keep each row in a Map by its message's id. Change the counts of the row that you get from it.",
    ],
    wrong: [
      view(["rows.get(id);", "[...rows.values()].at(-1);"]),
      view(["rows.get(id);", "likes + dislikes > 0 && [...rows.values()][0];"]),
    ],
  },
  {
    id: "counts-swapped",
    why: "Likes and dislikes are mixed up: one's number is where the other's belongs.",
    hints: [
      "Is the number already wrong in what the server sends? /_wire shows that.",
      "Look at each line that names both counts, and at the order of a function's arguments. A new row may be filled by other lines than an old one.",
      "A like adds to likes, which shows in row.likes. A dislike adds to dislikes, which shows in row.dislikes.",
    ],
    wrong: [
      store(['if (input.reaction === "like") ', 'if (input.reaction !== "like") ']),
      view([
        `addRow(message);\n  ${SHOW}`,
        `{\naddRow(message);\nshowCounts(message.id, message.dislikes, message.likes);\n} else ${SHOW}`,
      ]),
    ],
  },
  {
    id: "like-not-counted",
    why: "The server sent news after the press, and the total in it is not one more than before.",
    hints: [
      "What is the count just before the server adds to it, and just after?",
      "Look at the line that adds one. Does it change the stored message, and does it run before the news is made?",
      "Write message.likes += 1, and the same for dislikes. = 1 and =+ 1 set the count, and + 1 alone keeps nothing.",
    ],
    wrong: [
      store(["message.likes += 1", "message.likes + 1"]),
      store(["message.dislikes += 1", "message.dislikes = 1"]),
    ],
  },
  {
    id: "count-not-shown",
    why: "The right total reached the page, and the page does not show it beside the message.",
    hints: [
      "What does your page do with this news?",
      "Look at TODO 5 in view.ts. Compare the field names in the news with those that the page reads.",
      "Find the row by the message's id. Set row.likes.textContent and row.dislikes.textContent, also when you make a row.",
    ],
    wrong: [view([SHOW_LIKES, ""])],
  },
];
