import type { Catalogue } from "../../shared/checker/mistakes/explanations.ts";
import { countMistakes } from "./chat/counts.ts";
import { editsOf } from "./edits.ts";

const files = ["server.ts", "store.ts", "sockets.ts", "view.ts", "websocket.ts"];
const [server, store, sockets, view, page] = files.map(editsOf);
const ANNOUNCE = 'announce(message, "reacted");';
const TELL = 'for (const listener of listeners) listener(message, "reacted");';
const PUSH = 'else send({ command: "reactions", cursor: currentCursor(), id, likes, dislikes });';
const KIND = 'input.reaction !== "like" && input.reaction !== "dislike"';
const LIKE = '() => react("like")';
const SOCKET_PAGE_IS_DEAF = page([
  "showCounts(envelope.id, envelope.likes, envelope.dislikes);",
  "",
]);
/** Held polls are handed the change, and nothing keeps it for a later poll. */
const ONLY_WAITERS_HEAR = {
  ...store([ANNOUNCE, TELL]),
  ...server(
    ["const reply = () =>", "const reply = (changed) =>"],
    ["messages: messagesSince(since) }", "messages: changed ? [changed] : messagesSince(since) }"],
    [
      "function finish(): void {\n    stopWaiting();\n    reply();",
      "function finish(changed) {\nstopWaiting();\nreply(changed);",
    ],
  ),
};

export default {
  starter: "no-like-button",
  hints: [
    "How far does a like get: to the server, into the count, into news for the pages, onto the row?",
    "Open /_wire beside two pages, press Like once, and follow its arrows.",
    "The page says which message and which reaction. The server counts, and tells every page. Each page finds that message's row by its id.",
  ],
  mistakes: [
    ...countMistakes,
    {
      id: "timestamp-as-id",
      why: "Two messages can be stored in the same millisecond. With the time as their id, they cannot be told apart.",
      hints: [
        "Can two messages ever get the same id?",
        "Look at the line that makes an id.",
        "Use a counter that goes up by one, or randomUUID() from node:crypto.",
      ],
      wrong: [store(["id: randomUUID()", "id: `${Date.now()}`"])],
    },
    {
      id: "like-not-pushed",
      why: "The server counted the like, and open pages show it only after a reload. They were not told, or did nothing with the news.",
      hints: [
        "In the diagram, does any arrow bring the like to this page?",
        "If none does, look at what the server does after it counts. If one does, look at how the page handles that command.",
        "Tell the listeners, as you do for a new message. In the page, find the row by its id, and change its count.",
      ],
      wrong: [store([ANNOUNCE, ""])],
    },
    {
      id: "like-lost-between-polls",
      why: "A like changes an old message, which is behind the page's cursor. It reached polls that were waiting, and nothing kept it for one that came later.",
      hints: [
        "What does your cursor count: messages, or changes?",
        "Look at what a poll finds when it arrives just after a like.",
        "Keep a list of changes, with an entry for each new message and each reaction. Let the cursor count in that list.",
      ],
      wrong: [{ ...ONLY_WAITERS_HEAR, ...SOCKET_PAGE_IS_DEAF }],
    },
    {
      id: "like-moves-timestamp",
      why: "A liked message was treated as a new one, so it moved to the end or showed twice.",
      hints: [
        "What does your page do with a message that it already shows?",
        "Look at showMessage, and at whether a like changes the message's time.",
        "Leave sentAt alone. Keep the rows in a Map by id, and for a known id change only the counts.",
      ],
      wrong: [
        {
          ...sockets(['change === "added"', "true"]),
          ...view(["if (!rows.has(message.id)) ", ""]),
        },
        view(["if (!row) return;", "if (!row) return;\nif (likes > 0) list.append(row.element);"]),
      ],
    },
    {
      id: "client-sets-counts",
      why: "Both pages saw 0, and both said that the total is now 1. Only the server sees every like, so only it can count.",
      hints: [
        "What does your page send when Like is pressed?",
        "Look for a number in that request or frame.",
        "Send only the id and the kind of reaction. Add one on the server.",
      ],
      wrong: [
        {
          ...view([
            "{ id: message.id, reaction }",
            "{ id: message.id, reaction, likes: Number(row.likes.textContent) + 1 }",
          ]),
          ...store(["message.likes += 1", "message.likes = input.likes"]),
        },
      ],
    },
    {
      id: "unknown-reaction-accepted",
      why: 'A reaction is one of two words. An else takes every other word too, and so does a lookup such as counts["constructor"].',
      hints: [
        'What does your server do with the reaction "love"?',
        "Look at the code that chooses which count to change.",
        "Before that, compare the reaction with your two words. Refuse anything else with 400.",
      ],
      wrong: [
        store([KIND, "!input.reaction"]),
        store([KIND, "!(input.reaction in { like: 1, dislike: 1 })"]),
        {
          ...view([
            "{ id: message.id, reaction }",
            '{ id: message.id, good: reaction === "like" }',
          ]),
          ...store([KIND, "false"], ['if (input.reaction === "like") ', "if (input.good) "]),
        },
      ],
    },
    {
      id: "unknown-id-broadcast",
      why: "The server passed a like on to every page, without checking that its message exists.",
      hints: [
        "What does your lookup give for an id that no message has?",
        "Look at the order: do you find the message before you tell the pages?",
        "Find it first, with a Map or with find. If there is none, answer 404 and return.",
      ],
      wrong: [
        store([
          "messages.get(input.id);",
          "messages.get(input.id) ?? { id: input.id, likes: 0, dislikes: 0 };",
        ]),
      ],
    },
    {
      id: "one-page-only",
      advice: true,
      why: "Reactions work on one page, which is all that the step asks. People on the other page do not see them arrive.",
      hints: [
        "What does the other page lack: the buttons, the sending, or the news?",
        "Compare how each page learns of a new message with how it learns of a like.",
        "Keep the buttons and counts in view.ts, for both. A socket needs one more command. A poll needs a cursor that counts changes.",
      ],
      wrong: [sockets([PUSH, ""]), store([ANNOUNCE, TELL])],
    },
    {
      id: "reactions-not-bridged",
      advice: true,
      why: "Reactions work between pages of one kind. This one came from the other kind, and this page was not told.",
      hints: [
        "By which way does each page send a reaction, and who is told after each?",
        "Compare the route for a reaction with the socket's command for one.",
        "Let both call one function that counts, and then tells every listener.",
      ],
      wrong: [
        {
          ...view([
            "{ id: message.id, reaction }",
            "{ id: message.id, reaction, from: location.pathname }",
          ]),
          ...store([ANNOUNCE, `message.from = input.from;\n${ANNOUNCE}`]),
          ...sockets([PUSH, PUSH.replace("else", 'else if (message.from !== "/polling")')]),
        },
      ],
    },
    {
      id: "like-lost-while-loading",
      advice: true,
      why: "This is step 3's gap again. The like came between the history and the live stream, so it was missed, or counted in both.",
      hints: [
        "In the diagram, which arrows tell the page of this like?",
        "Look at what the page does with news of a message whose row is not there yet.",
        "Send the history over the socket, in the same breath as you start to listen. Or keep early news until the history is shown, and use totals.",
      ],
      wrong: [
        {
          ...sockets([
            'send({ command: "history", cursor: currentCursor(), messages: messagesSince(since) });',
            "",
          ]),
          ...page([
            '() => showConnection("connected")',
            'async () => receive({ command: "history", ...(await (await fetch("/messages")).json()) })',
          ]),
        },
      ],
    },
  ],
  again: {
    "never-replies": [server(["answer(res, addReaction(req.body));", ""])],
    "own-request-refused": [view([LIKE, '() => react("likes")'])],
  },
  correct: {
    "one reaction for each page and message, kept by the page": view([
      'const react = (reaction: string) => post("/react", { id: message.id, reaction });',
      `const react = (reaction) => {
        row.likeButton.disabled = row.dislikeButton.disabled = true;
        post("/react", { id: message.id, reaction });
      };`,
    ]),
    "one reaction for each name and message, kept by the server, with ids from 0": {
      ...view(["{ id: message.id, reaction }", "{ id: message.id, reaction, by: userBox.value }"]),
      ...store(
        ["id: randomUUID()", "id: messages.size"],
        [" || !isText(input.id)", ""],
        ["const run =", "const voters = new Set();\nconst run ="],
        [
          '  if (input.reaction === "like") ',
          `if (voters.has(input.by + input.id)) return { status: 409, reason: "Once only." };
          voters.add(input.by + input.id);
          if (input.reaction === "like") `,
        ],
      ),
    },
    "the socket page alone, with a polling page that loses likes": ONLY_WAITERS_HEAR,
    "a chat of changes and commands": "programs/chat-of-changes",
    "a chat of totals and routes, in CommonJS": "programs/chat-of-totals",
  },
} satisfies Catalogue;
