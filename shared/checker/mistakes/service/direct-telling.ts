export const directTellingMistakes = {
  "nobody-told": {
    why: "The message is stored, and no socket gets the notification direct-message.",
    hints: [
      "Which line tells the pages?",
      "Look at stage 3's loop. Compare the notification's name with the protocol.",
      'Before you return, go through service.connections. For each whose caller.accountId is one of the two, call notify("direct-message", message).',
    ],
  },
  "socket-left-out": {
    why: "Some sockets are told, and not this one. Both people can have several tabs, and each tab must show the message.",
    hints: [
      "Which sockets does your code choose?",
      "Look for find or break, and at the ids that you compare with.",
      "Go through all of service.connections. Compare with the sender's id and with the recipient's id, and not with the name that was typed.",
    ],
  },
  "outsider-told": {
    why: "This notification has reached somebody whom it is not for. Hiding it on their page would not help: anyone can read their own frames.",
    hints: [
      "Which sockets does your loop pass over?",
      "Look at its condition. a === x || y is true for every a.",
      "Notify a socket only if its caller.accountId is one of the accounts that the task names.",
    ],
  },
  "told-twice": {
    why: "A socket gets one message twice, so its page would show it twice.",
    hints: [
      "On which ways through send-direct does notify run?",
      "Look at what happens when the INSERT gives no row, and for a second loop. The sender can be the recipient too.",
      "Notify in one place, and only if this call has added a row.",
    ],
  },
  "told-before-commit": {
    why: "The sockets are told inside the transaction. If its commit fails, the pages show a message that does not exist.",
    hints: [
      "When is a row safe?",
      "Look whether notify is inside the function that you give to storage.write.",
      "Return the row from that function. Notify after await storage.write(…).",
    ],
  },
  "write-not-awaited": {
    why: "read-direct does not wait for its write, or hides its error. So it says that all is well, though nothing was stored.",
    hints: [
      "When does read-direct reply: before its commit, or after?",
      "Look at storage.write in read-direct. It gives a promise.",
      "Write await storage.write(…), and let its error reach the caller.",
    ],
  },
  "unread-not-a-number": {
    why: "unread-direct must give a plain number.",
    hints: [
      "What does your query give?",
      "Log it. It is a list that holds one row.",
      "Write count(*) AS unread, await the rows, and return the first row's unread.",
    ],
  },
  "unread-miscounted": {
    why: "The count must be of the messages to the caller that have not been marked as read, whoever wrote them.",
    hints: [
      "Which rows does your count include?",
      "Look at its WHERE, and at what a new row has in the column for reading.",
      "Count the rows whose recipient is the caller AND whose mark is 0. Give that column DEFAULT 0. Only read-direct changes it.",
    ],
  },
  "wrong-rows-marked": {
    why: "read-direct must mark just the messages to the caller, up to upTo and with it. A mark stays, and the count leaves marked messages out.",
    hints: [
      "Which rows does your UPDATE change?",
      "Look at its WHERE, and at the WHERE of unread-direct.",
      "Set the mark where the recipient is the caller AND id <= upTo. Count only rows that have no mark.",
    ],
  },
  "reading-not-told": {
    why: "The reader's other tabs cannot know that the count has changed.",
    hints: [
      "Who needs to hear that something was read?",
      "Look at the end of read-direct.",
      'After the write, call notify("direct-read") on every socket of the caller.',
    ],
  },
  "unlisted-marked": {
    advice: true,
    why: "Unread messages that are older than the newest 100 are not in the list, but read-direct marks them too. So nobody ever sees them.",
    hints: [
      "Ben has 102 unread messages. Which of them can his page show?",
      "Look at what LIMIT leaves out in direct-messages.",
      "Read the caller's unread messages whose id is lower than the oldest of those 100. Put them first in the list.",
    ],
  },
} as const;
