import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { countMistakes } from "./counts.ts";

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
  wrong: {
    ...countMistakes,
    "wrong-port": [
      editsOf("websocket.ts")(["socketAddress(`/?since=${cursor}`)", '"ws://localhost:8080"']),
    ],
    "cors-missing": [editsOf("polling.ts")(["`/messages?", "`http://127.0.0.1:3000/messages?"])],
    "timestamp-as-id": [store(["id: randomUUID()", "id: `${Date.now()}`"])],
    "like-not-pushed": [store([ANNOUNCE, ""])],
    "like-lost-between-polls": [{ ...ONLY_WAITERS_HEAR, ...SOCKET_PAGE_IS_DEAF }],
    "like-moves-timestamp": [
      {
        ...sockets(['change === "added"', "true"]),
        ...view(["if (!rows.has(message.id)) ", ""]),
      },
      view(["if (!row) return;", "if (!row) return;\nif (likes > 0) list.append(row.element);"]),
    ],
    "client-sets-counts": [
      {
        ...view([
          "{ id: message.id, reaction }",
          "{ id: message.id, reaction, likes: Number(row.likes.textContent) + 1 }",
        ]),
        ...store(["message.likes += 1", "message.likes = input.likes"]),
      },
    ],
    "unknown-reaction-accepted": [
      store([KIND, "!input.reaction"]),
      server(["answer(res, addReaction(req.body));", 'addReaction(req.body);\nres.send("ok");']),
      store([KIND, "!(input.reaction in { like: 1, dislike: 1 })"]),
      {
        ...view(["{ id: message.id, reaction }", '{ id: message.id, good: reaction === "like" }']),
        ...store([KIND, "false"], ['if (input.reaction === "like") ', "if (input.good) "]),
      },
    ],
    "reaction-body-unchecked": [
      store(["!isJsonObject(input) || !isText(input.id)", "!isText(input.id)"]),
    ],
    "like-hides-messages": [store(["changes.slice(", "[...messages.values()].slice("])],
    "cursor-counts-messages": [store(["${changes.length}", "${messages.size}"])],
    "unknown-id-broadcast": [
      store([
        "messages.get(input.id);",
        "messages.get(input.id) ?? { id: input.id, likes: 0, dislikes: 0 };",
      ]),
    ],
    "one-page-only": [sockets([PUSH, ""]), store([ANNOUNCE, TELL])],
    "reactions-not-bridged": [
      {
        ...view([
          "{ id: message.id, reaction }",
          "{ id: message.id, reaction, from: location.pathname }",
        ]),
        ...store([ANNOUNCE, `message.from = input.from;\n${ANNOUNCE}`]),
        ...sockets([PUSH, PUSH.replace("else", 'else if (message.from !== "/polling")')]),
      },
    ],
    "like-lost-while-loading": [
      {
        ...sockets([
          'send({ command: "history", run, cursor: currentCursor(), messages: messagesSince(since) });',
          "",
        ]),
        ...page([
          '() => showConnection("connected")',
          'async () => receive({ command: "history", ...(await (await fetch("/messages")).json()) })',
        ]),
      },
    ],
    "like-missed-offline": [
      page(
        ["of envelope.messages) showMessage(message);", "of envelope.messages) showNew(message);"],
        ["showMessage(envelope.message);", "showNew(envelope.message);"],
        [
          'let cursor = "";',
          'let cursor = "";\nconst ids = new Set();\nconst showNew = (m) => ids.has(m.id) || (ids.add(m.id), showMessage(m));',
        ],
      ),
    ],
    "like-counted-again": [
      {
        ...page(["cursor = envelope.cursor;", ""]),
        ...view([
          "showCounts(message.id, message.likes,",
          'const had = location.pathname === "/polling" ? 0 : +rows.get(message.id).likes.textContent;\nshowCounts(message.id, had + message.likes,',
        ]),
      },
    ],
    // Mistakes that are explained elsewhere, made again here.
    "never-replies": [
      server(["answer(res, addReaction(req.body));", ""]),
      server([
        "answer(res, addReaction(req.body));",
        "const refusal = addReaction(req.body);\nif (refusal) answer(res, refusal);",
      ]),
    ],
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
        ["const listeners =", "const voters = new Set();\nconst listeners ="],
        [
          '  if (input.reaction === "like") ',
          `if (voters.has(input.by + input.id)) return { status: 409, reason: "Once only." };
          voters.add(input.by + input.id);
          if (input.reaction === "like") `,
        ],
      ),
    },
    "a socket page that never connects again, with the latest twelve messages, newest first": {
      ...page(["setTimeout(connect, 2000);", ""]),
      ...sockets([
        "messagesSince(since) }",
        "messagesSince(since).sort((a, b) => a.sentAt.localeCompare(b.sentAt)).slice(-12) }",
      ]),
      ...view(["list.append(", "list.prepend("]),
    },
    "the socket page alone, with a polling page that loses likes": ONLY_WAITERS_HEAR,
    "a chat of changes and commands": new URL("chat-of-changes", import.meta.url),
    "a chat of totals and routes, in CommonJS": new URL("chat-of-totals", import.meta.url),
  },
} satisfies Catalogue;
