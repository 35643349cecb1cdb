import { countMistakes } from "./chat/counts.ts";
import type { Explanations } from "./mistake.ts";

export default {
  hints: [
    "How far does a like get: to the server, into the count, into news for the pages, onto the row?",
    "Open /_wire beside two pages, press Like once, and follow its arrows.",
    "The page says which message and which reaction. The server counts, and tells every page. Each page finds that message's row by its id.",
  ],
  mistakes: {
    ...countMistakes,
    "timestamp-as-id": {
      why: "Two messages can be stored in the same millisecond. With the time as their id, they cannot be told apart.",
      hints: [
        "Can two messages ever get the same id?",
        "Look at the line that makes an id.",
        "Use a counter that goes up by one, or randomUUID() from node:crypto.",
      ],
    },
    "like-not-pushed": {
      why: "The server counted the like, and open pages show it only after a reload. They were not told, or did nothing with the news.",
      hints: [
        "In the diagram, does any arrow bring the like to this page?",
        "If none does, look at what the server does after it counts. If one does, look at how the page handles that command.",
        "Tell the listeners, as you do for a new message. In the page, find the row by its id, and change its count.",
      ],
    },
    "like-lost-between-polls": {
      why: "A like changes an old message, which is behind the page's cursor. It reached polls that were waiting, and nothing kept it for one that came later.",
      hints: [
        "What does your cursor count: messages, or changes?",
        "Look at what a poll finds when it arrives just after a like.",
        "Keep a list of changes, with an entry for each new message and each reaction. Let the cursor count in that list.",
      ],
    },
    "like-moves-timestamp": {
      why: "A liked message was treated as a new one, so it moved to the end or showed twice.",
      hints: [
        "What does your page do with a message that it already shows?",
        "Look at showMessage, and at whether a like changes the message's time.",
        "Leave sentAt alone. Keep the rows in a Map by id, and for a known id change only the counts.",
      ],
    },
    "client-sets-counts": {
      why: "Both pages saw 0, and both said that the total is now 1. Only the server sees every like, so only it can count.",
      hints: [
        "What does your page send when Like is pressed?",
        "Look for a number in that request or frame.",
        "Send only the id and the kind of reaction. Add one on the server.",
      ],
    },
    "unknown-reaction-accepted": {
      why: 'A reaction is one of two words, and any other must be refused. An else takes every other word too, and so does a lookup such as counts["constructor"]. If your store does refuse it, see that the route sends that refusal.',
      hints: [
        'What does your server do with the reaction "love"?',
        "Look at the code that chooses which count to change.",
        "Before that, compare the reaction with your two words. Refuse anything else with 400.",
      ],
    },
    "reaction-body-unchecked": {
      advice: true,
      why: "The body null is valid JSON, and has no fields. Reading one from it throws, and that becomes a 500.",
      hints: [
        "What does req.body.id do when req.body is null?",
        "Look at the first line of addMessage, in store.ts.",
        "Test the body with isJsonObject before you read its fields. Refuse anything else with 400.",
      ],
    },
    "like-hides-messages": {
      why: "New messages reached the polling page until a like. Now its polls skip one. So a like has moved the cursor past the end of the list that messagesSince slices.",
      hints: [
        "Which list does currentCursor count, and which does messagesSince slice?",
        "Look at both functions in store.ts. A like makes only one of your lists longer.",
        "Let both use the list of what happened.",
      ],
    },
    "cursor-counts-messages": {
      advice: true,
      why: "Polls were right until a like. Since then, each one brings something that the page already has. So the cursor has fallen behind the list that messagesSince slices, and no poll is held any more.",
      hints: [
        "Which list does currentCursor count, and which does messagesSince slice?",
        "Look at both functions in store.ts. A like makes only one of your lists longer.",
        "Let both use the list of what happened.",
      ],
    },
    "unknown-id-broadcast": {
      why: "The server passed a like on to every page, without checking that its message exists.",
      hints: [
        "What does your lookup give for an id that no message has?",
        "Look at the order: do you find the message before you tell the pages?",
        "Find it first, with a Map or with find. If there is none, answer 404 and return.",
      ],
    },
    "one-page-only": {
      advice: true,
      why: "Reactions work on one page, which is all that the step asks. People on the other page do not see them arrive.",
      hints: [
        "What does the other page lack: the buttons, the sending, or the news?",
        "Compare how each page learns of a new message with how it learns of a like.",
        "Keep the buttons and counts in view.ts, for both. A socket needs one more command. A poll needs a cursor that counts changes.",
      ],
    },
    "reactions-not-bridged": {
      advice: true,
      why: "Reactions work between pages of one kind. This one came from the other kind, and this page was not told.",
      hints: [
        "By which way does each page send a reaction, and who is told after each?",
        "Compare the route for a reaction with the socket's command for one.",
        "Let both call one function that counts, and then tells every listener.",
      ],
    },
    "like-missed-offline": {
      advice: true,
      why: "A reaction came while this page had no line. The page connected again, and kept its old count for a message that it already showed.",
      hints: [
        "How does a page learn of a like that came while it was away?",
        "Look at what the server sends to a page that comes back, and at what the page does with a message that it already shows.",
        "Send the totals of each message that has changed. If its row is there already, set the counts in that row.",
      ],
    },
    "like-counted-again": {
      advice: true,
      why: "When the page connected again, its count grew beyond what the server has counted.",
      hints: [
        "Which likes does a page hear of twice, when it connects again?",
        "Look for a place where the page adds to the count that it shows.",
        "Send totals, and let the page set each count. A total can come twice and do no harm.",
      ],
    },
    "like-lost-while-loading": {
      advice: true,
      why: "This is step 3's gap again. The like came between the history and the live stream, so it was missed, or counted in both.",
      hints: [
        "In the diagram, which arrows tell the page of this like?",
        "Look at what the page does with news of a message whose row is not there yet.",
        "Send the history over the socket, in the same breath as you start to listen. Or keep early news until the history is shown, and use totals.",
      ],
    },
  },
} satisfies Explanations;
