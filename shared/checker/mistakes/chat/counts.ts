// Mistakes of step 4 on a reaction's way from its button to its row.
export const countMistakes = {
  "no-like-button": {
    why: "Each row has Like and Dislike buttons, which are hidden until you show them.",
    hints: [
      "Do you see the two buttons beside a message?",
      "Look at TODO 1 in view.ts.",
      "Set row.reactions.hidden to false when you make a row.",
    ],
  },
  "like-not-sent": {
    why: "Pressing Like sent nothing to the server, so nobody else can know of it.",
    hints: [
      "What appears at /_wire when you press Like?",
      'Look for a "click" listener on row.likeButton. Do you pass it a function, or call one?',
      "In the listener, send the message's id and the kind of reaction, by POST or over the socket.",
    ],
  },
  "id-unusable": {
    why: 'The server could not find the message that was liked, or found another. Its id is missing, or has changed type: "1" is not equal to 1.',
    hints: [
      "What is the id in the store, and what is it when the like arrives?",
      "Log both with typeof. An id that went through an address or a dataset is text.",
      "Give each message an id when it is stored, send that id to the pages, and compare it as the same type.",
    ],
  },
  "like-counted-twice": {
    why: "One like was added twice: perhaps once when the button was pressed, and again when the server's news came.",
    hints: [
      "Which lines add one to a count?",
      "Look at the click listener, and at the code that handles the server's news. The server tells the sender too.",
      "Change the count only when the server says so. Or let the server send totals, and set the count in place of adding.",
    ],
  },
  "count-not-a-number": {
    why: 'A count was not a number when one was added. undefined + 1 is NaN. And what an element shows is text, so "1" + 1 is "11".',
    hints: [
      "What is the count just before one is added: a number, a text, or undefined?",
      "Look at the line that adds one, at where a message is made, and at the field names on both sides.",
      "Start both counts at 0 when the message is stored. Use Number(…) on any count that you read from the page.",
    ],
  },
  "no-dislike": {
    why: "Likes work, and dislikes do not, or they change the wrong count.",
    hints: [
      "At which point does a dislike go another way than a like?",
      "Follow one from row.dislikeButton, through the server, to row.dislikes.",
      "Send the kind of reaction with the id, keep two counts, and show both.",
    ],
  },
  "totals-not-kept": {
    why: "Open pages heard of each reaction. A page that opens later heard none of them, so it needs the totals with the history.",
    hints: [
      "What does a new page receive about an old message?",
      "Look at whether the server keeps the counts, and whether a new row shows them.",
      "Keep both counts on the stored message, and show them when you make its row.",
    ],
  },
  "listener-called-at-once": {
    why: "The function that sends a reaction runs when the row is made, and not when the button is pressed. It was called, in place of being given to the button.",
    hints: [
      "When does react() run, if you write it with its brackets?",
      "Look at what you give to addEventListener, or to onclick. Is it a function, or the result of one?",
      'Wrap the call in a function: () => react("like").',
    ],
  },
  "id-zero": {
    why: "The first message has the id 0, or the position 0. In an if, 0 counts as false, so it is taken for no message at all.",
    hints: [
      "What is !0?",
      "Look for a test such as if (!id) or if (index > 0), in the server and in the page.",
      "Say just what you mean: id === undefined, or index === -1. Or test the message that you found, and not its number.",
    ],
  },
  "wrong-message-counted": {
    why: "The count went on from that of another message. So the server found the wrong message, or two messages share one count.",
    hints: [
      "How does the server find the message that has this id?",
      "Look at that comparison. One = assigns, and then the first message always fits. Also look for a count that is kept outside its message.",
      "Compare with ===, and keep both counts in each message.",
    ],
  },
  "wrong-row-updated": {
    why: "The page put the count beside another message than the one that it belongs to.",
    hints: [
      "How does your page find the row for this news?",
      "Look for document.querySelector, which finds the first match in the whole page, and for one variable that all rows share.",
      "Keep each row in a Map by its message's id. Change the counts of the row that you get from it.",
    ],
  },
  "counts-swapped": {
    why: "Likes and dislikes are mixed up: one's number is where the other's belongs.",
    hints: [
      "Is the number already wrong in what the server sends? /_wire shows that.",
      "Look at each line that names both counts, and at the order of a function's arguments. A new row may be filled by other lines than an old one.",
      "A like adds to likes, which shows in row.likes. A dislike adds to dislikes, which shows in row.dislikes.",
    ],
  },
  "like-not-counted": {
    why: "The server sent news after the press, and the total in it is not one more than before.",
    hints: [
      "What is the count just before the server adds to it, and just after?",
      "Look at the line that adds one. Does it change the stored message, and does it run before the news is made?",
      "Write message.likes += 1, and the same for dislikes. = 1 and =+ 1 set the count, and + 1 alone keeps nothing.",
    ],
  },
  "count-not-shown": {
    why: "The right total reached the page, and the page does not show it beside the message.",
    hints: [
      "What does your page do with this news?",
      "Look at TODO 3 in view.ts. Compare the field names in the news with those that the page reads.",
      "Find the row by the message's id. Set row.likes.textContent and row.dislikes.textContent, also when you make a row.",
    ],
  },
} as const;
