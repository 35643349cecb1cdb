// Faulty versions of the apps. Most have several faults, so that one cannot hide another.
import type { Edits } from "../support/edits.ts";

export interface Faulty {
  app: string;
  edits: Edits;
  /** Every failure, each told once. */
  fails: string[];
  /** Some of its advice. */
  advice?: string[];
  /** For a failure whose line is known: its file, and a text that only that line has. */
  at?: Record<string, [file: string, text: string]>;
}

export const FAULTY: Faulty[] = [
  {
    app: "no-names",
    edits: {
      "public/wall.js": [
        ["function listen", "var name = box;\nfunction listen"],
        ["Component(box.value)", "Component(name.value)"],
      ],
    },
    fails: ["browser-name-reused"],
    at: { "browser-name-reused": ["public/wall.js", "var name"] },
  },
  {
    app: "no-names",
    edits: { "public/wall.js": [["function listen", "const top = 0;\nfunction listen"]] },
    fails: ["browser-name-reused"],
  },
  {
    app: "no-names",
    edits: {
      "public/index.html": [["<h1>", "<dialog><button>OK</button></dialog><h1>"]],
      "public/wall.js": [
        ["function listen", 'document.querySelector("dialog").showModal();\nfunction listen'],
      ],
    },
    fails: ["dialog-left-open"],
  },
  {
    app: "typical",
    edits: {
      "frontend/chat.js": [
        ['addButton(item, message, "dislike");', ""],
        ['item.querySelector(".dislike").textContent =', "item.title ="],
        ["button.className = reaction;", "button.className = reaction;\n  item.mine = 0;"],
        ["() => post(", "() => ++item.mine && post("],
        ["message.likes", "message.likes + item.mine"],
      ],
    },
    fails: ["no-dislike", "like-counted-twice"],
  },
  {
    // The polling page adds one when its like is answered, and may have the new count by then.
    app: "typical",
    edits: {
      "frontend/chat.js": [
        ["onclick = () => post(", "onclick = async () => (await post("],
        ["`, {});", "`, {})) && window.addOne?.(button);"],
      ],
      "frontend/polling.js": [
        [
          "let since = 0;",
          "let since = 0;\nwindow.addOne = (button) => button.append(button.textContent.replace(/\\d+/, (n) => +n + 1)) ?? button.firstChild.remove();",
        ],
      ],
    },
    fails: ["like-counted-twice"],
  },
  {
    // Both pages have both faults, from the same lines.
    app: "typical",
    edits: {
      "backend/server.js": [["app.use(cors());", ""]],
      "frontend/chat.js": [
        [
          "  if (await post(",
          "  show({ ...message, id: Date.now(), likes: 0, dislikes: 0 });\n  if (await post(",
        ],
      ],
    },
    fails: ["cors-missing", "duplicate-messages"],
    at: { "duplicate-messages": ["frontend/chat.js", "item.textContent ="] },
  },
  {
    app: "deployed",
    edits: {
      "Backend/app.js": [["!filledIn(author) || !filledIn(words)", "false"]],
      "Frontend/index.html": [['console.error("Could not', 'return console.error("Could not']],
    },
    fails: ["no-validation", "poll-dies-on-error"],
    at: { "no-validation": ["Backend/app.js", "app.post("] },
  },
  {
    app: "no-names",
    edits: {
      "index.js": [['typeof note !== "string" || !note.trim()', "!note"]],
      "public/wall.js": [["item.textContent", "item.innerHTML"]],
    },
    fails: ["truthy-validation", "html-injection"],
    at: {
      "truthy-validation": ["index.js", "app.post("],
      "html-injection": ["public/wall.js", "innerHTML"],
    },
  },
  {
    app: "two-servers",
    edits: {
      "polling/client/index.html": [[".textContent", ".innerHTML"]],
      "sockets/server/index.js": [
        [
          "fs.writeFileSync(FILE, JSON.stringify([...load(), entry]));",
          "const all = [...load(), entry];\n  setTimeout(() => fs.writeFileSync(FILE, JSON.stringify(all)), 1);",
        ],
      ],
    },
    fails: ["html-injection", "lost-write"],
    at: { "html-injection": ["polling/client/index.html", "innerHTML"] },
  },
  {
    app: "side-by-side",
    edits: {
      "server.js": [
        ["addPost(req.body);", "posts.push(req.body);"],
        [
          "try {\n      const frame = JSON.parse(data);",
          "const frame = JSON.parse(data);\n    try {",
        ],
      ],
      "static/both.js": [
        ["item.textContent", "item.innerHTML"],
        ["console.error(error);", "return console.error(error);"],
        ["if (socket.readyState !== WebSocket.OPEN) return false;", ""],
      ],
    },
    fails: [
      "transports-not-bridged",
      "bad-frame-crash",
      "html-injection",
      "poll-dies-on-error",
      "send-before-open",
    ],
    at: {
      "bad-frame-crash": ["server.js", "JSON.parse(data)"],
      "html-injection": ["static/both.js", "innerHTML"],
      "send-before-open": ["static/both.js", "socket.send("],
    },
  },
  {
    app: "side-by-side",
    edits: {
      "server.js": [
        [" && isValid(frame.post)", ""],
        ['socket.send(JSON.stringify({ action: "add", posts }));', ""],
      ],
    },
    fails: ["socket-skips-validation", "history-missing"],
    at: { "socket-skips-validation": ["server.js", 'socket.on("message"'] },
  },
  {
    app: "socket-io",
    edits: {
      "server/main.js": [
        ["!notBlank(data?.username) || !notBlank(data?.content)", "!data"],
        ['io.emit("votes"', 'socket.emit("votes"'],
      ],
    },
    fails: ["no-validation", "like-not-pushed"],
    at: { "like-not-pushed": ["server/main.js", 'socket.on("vote"'] },
  },
  {
    app: "event-stream",
    edits: {
      "api/api.js": [["saved[add]++;", "saved[add] = req.body.total;"]],
      "site/club.js": [
        ["localhost:3030", "localhost:3000"],
        ['add: "likes"', 'add: "likes", total: likes + 1'],
        ['add: "dislikes"', 'add: "dislikes", total: dislikes + 1'],
      ],
    },
    fails: ["wrong-port", "client-sets-counts"],
  },
  {
    app: "event-stream",
    edits: { "api/api.js": [["listeners.delete(res)", "listeners.clear()"]] },
    fails: ["leaver-breaks-others"],
  },
  {
    // A place in a list is wrong only once an earlier page has left.
    app: "event-stream",
    edits: {
      "api/api.js": [
        ["new Set()", "[]"],
        ["listeners.add(res);", "const place = listeners.push(res) - 1;"],
        ["listeners.delete(res)", "listeners.splice(place, 1)"],
      ],
    },
    fails: ["leaver-breaks-others"],
  },
  {
    app: "react",
    edits: {
      "frontend/src/App.tsx": [
        ["<span>{item.msg}</span>", "<span dangerouslySetInnerHTML={{ __html: item.msg }} />"],
        ["if (socket.current?.readyState !== WebSocket.OPEN) return;", ""],
      ],
    },
    fails: ["html-injection", "send-before-open"],
    at: { "send-before-open": ["frontend/src/App.tsx", "socket.current.send("] },
  },
  {
    app: "connect-button",
    edits: {
      "back-end/socket-server.js": [
        ["wsServer.broadcastUTF(", "connection.sendUTF("],
        ["try {", "const data = JSON.parse(frame.utf8Data);\n    try {"],
        ["handle(connection, JSON.parse(frame.utf8Data))", "handle(connection, data)"],
      ],
    },
    fails: ["echo-not-broadcast", "bad-frame-crash"],
    at: { "bad-frame-crash": ["back-end/socket-server.js", "JSON.parse("] },
  },
  {
    // Neither the page's fault nor the blank text that is accepted hides what follows.
    app: "deployed",
    edits: {
      "Frontend/index.html": [["setTimeout(refresh, 2000);", ""]],
      "Backend/app.js": [
        ['typeof value === "string" && value.trim().length > 0', "value && value.trim() !== null"],
        ["req.body ?? {}", "req.body"],
      ],
    },
    fails: ["never-polls", "truthy-validation", "rejects-with-500"],
    advice: ["body-undefined-500"],
    at: { "never-polls": ["Frontend/index.html", "await fetch(backend);"] },
  },
  {
    app: "deployed",
    edits: { "Frontend/index.html": [['words.addEventListener("keydown", async', "void (async"]] },
    fails: ["message-not-sent"],
  },
  {
    app: "deployed",
    edits: {
      "Backend/app.js": [["  chat.push(", "  if (chat.at(-1)?.sentAt !== Date.now()) chat.push("]],
      "Frontend/index.html": [["entry.words}", `entry.words.replace("'", "&#39;")}`]],
    },
    fails: ["same-time-dropped", "text-mangled"],
    at: {
      "same-time-dropped": ["Backend/app.js", "app.post("],
      "text-mangled": ["Frontend/index.html", "line.textContent"],
    },
  },
  {
    // The ids are used only to delete.
    app: "deployed",
    edits: {
      "Frontend/index.html": [
        [
          "return line;",
          `const button = line.appendChild(document.createElement("button"));
          button.textContent = "Delete";
          button.onclick = () => fetch(backend + entry.sentAt, { method: "DELETE" });
          return line;`,
        ],
      ],
    },
    fails: ["timestamp-as-id"],
  },
  {
    // No page sends over the socket, or to the second route.
    app: "typical",
    edits: {
      "backend/server.js": [
        [
          "  connection.sendUTF(",
          `connection.on("message", ({ utf8Data }) => {
            try {
              const { type, data } = JSON.parse(utf8Data);
              if (type === "say") publish(messages[messages.push({ ...data, id: messages.length + 1, likes: 0, dislikes: 0 }) - 1]);
            } catch {}
          });
          connection.sendUTF(`,
        ],
        [
          "sender, text, likes: 0, dislikes: 0 }",
          "likes: 0, dislikes: 0, at: Date.now(), ...req.body }",
        ],
        [
          "  publish(message);\n  res.json(",
          "  message.at = Date.now();\n  publish(message);\n  res.json(",
        ],
      ],
      "frontend/chat.js": [
        ["message.text}", 'message.text + " at " + new Date(message.at).toLocaleTimeString()}'],
      ],
    },
    fails: ["socket-skips-validation", "forged-counts", "like-moves-timestamp"],
    advice: ["forged-fields"],
    at: { "socket-skips-validation": ["backend/server.js", 'connection.on("message"'] },
  },
  {
    app: "side-by-side",
    edits: {
      "server.js": [
        ["app.post(", 'app.post("/old", (req, res) => res.json(addPost(req.body)));\napp.post('],
      ],
    },
    fails: ["no-validation"],
    at: { "no-validation": ["server.js", '"/old"'] },
  },
  {
    app: "typical",
    edits: {
      "frontend/chat.js": [
        [
          "  return response?.ok;",
          '  if (response?.ok && path !== "/messages") show(await response.json());\n  return response?.ok;',
        ],
      ],
      "frontend/polling.html": "<p>Gone</p>",
    },
    fails: ["late-reply-lowers-count"],
    at: { "late-reply-lowers-count": ["frontend/chat.js", "message.likes"] },
  },
  {
    app: "socket-io",
    edits: {
      "server/main.js": [
        [
          'socket.on("vote"',
          'socket.on("disconnect", () => socket.data.name.trim());\n  socket.on("join", (name) => Object.assign(socket.data, { name: String(name) }));\n  socket.on("vote"',
        ],
      ],
      "web/lounge.js": [
        [
          '  $("join").classList',
          '  socket.emit("join", username);\n  socket.io.on("reconnect", () => socket.emit("join", username));\n  $("join").classList',
        ],
      ],
    },
    fails: ["crashes-on-request"],
  },
  {
    app: "middleware",
    edits: {
      "custom.js": [['count === 1 ? "subject" : "subjects"', '"subjects"']],
      "built-in.js": [[' || req.body.some((item) => typeof item !== "string")', ""]],
    },
    fails: ["plural", "validation-deleted"],
  },
];
