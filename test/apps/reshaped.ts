// Correct apps in further shapes, each as an edit of one in the catalogue.
import type { Edits } from "../support/edits.ts";

export const RESHAPED: Record<string, { app: string; edits: Edits; pages: string[] }> = {
  "a box for a room before the one for a name, and notices": {
    app: "socket-io",
    pages: ["web/index.html"],
    edits: {
      "web/index.html": [
        ['<input id="username"', '<input id="place" placeholder="Room name"><input id="username"'],
        ['<div id="chats">', '<p id="news"></p><div id="chats">'],
      ],
      "web/lounge.js": [
        [
          'let username = "";',
          'let username = "";\nsocket.on("news", (text) => add($("news"), "i", text));',
        ],
        [
          '  $("join").classList',
          '  socket.emit("join", $("place").value);\n  $("join").classList',
        ],
        [
          "function add(",
          'socket.io.on("reconnect", () => socket.emit("join", $("place").value));\nfunction add(',
        ],
      ],
      "server/main.js": [
        [
          'socket.emit("all chats", chats);',
          `let room;
          socket.on("join", (name) => {
            room = String(name);
            socket.join(room);
            socket.emit("all chats", chats.filter((chat) => chat.room === room));
            io.emit("news", "Good morning! Hi Ana, someone joined a few seconds ago, and one has left");
          });`,
        ],
        ["username, content, up", "room, username, content, up"],
        ['io.emit("chat"', 'io.to(room).emit("chat"'],
      ],
    },
  },
  "one button that makes a room, and another that joins it": {
    app: "connect-button",
    pages: ["front-end/index.html"],
    edits: {
      "front-end/index.html": [
        ['<span id="state">', '<button id="make">Create room</button><span id="state">'],
      ],
      "front-end/js/team.js": [
        [
          "let socket;",
          'let socket;\nget("make").onclick = () => { get("make").used = true; get("connect").click(); };',
        ],
        ['{ command: "catch-up" }', '{ command: "catch-up", makes: get("make").used }'],
      ],
      "back-end/socket-server.js": [
        [
          "function handle(connection, data) {",
          "let room;\nfunction handle(connection, data) {\n  if (data.makes) room = new Set();\n  if (!room) return;\n  if (data.command === 'catch-up') room.add(connection);",
        ],
        ["wsServer.broadcastUTF(", "for (const each of room) if (each.connected) each.sendUTF("],
      ],
    },
  },
  "one box, which first takes the name": {
    app: "deployed",
    pages: ["Frontend/index.html"],
    edits: {
      "Frontend/index.html": [
        ['<input id="author" placeholder="Who are you?">', '<input id="author" type="hidden">'],
        [
          'if (event.key !== "Enter") return;',
          `if (event.key !== "Enter") return;
          if (!author.value) {
            [author.value, words.value] = [words.value, ""];
            return fetch(backend + "joined", { method: "POST", body: author.value });
          }`,
        ],
      ],
      "Backend/app.js": [
        ["app.listen", 'app.post("/joined", (_req, res) => res.sendStatus(204));\napp.listen'],
      ],
    },
  },
  "Create React App, and compressed frames": {
    app: "react",
    pages: ["frontend/public/index.html"],
    edits: {
      "backend/src/index.ts": [
        ["port: Number(", "perMessageDeflate: { threshold: 0 }, port: Number("],
      ],
      "frontend/index.html": "<p>Moved</p>",
      "frontend/public/index.html":
        '<link rel="icon" href="%PUBLIC_URL%/a.ico"><div id="root"></div>',
      "frontend/package.json": [['"vite": "^7.1.0"', '"react-scripts": "5.0.1"']],
      "frontend/src/index.js": 'import "./main.tsx";',
      "frontend/src/App.tsx": [
        ["import.meta.env.VITE_SOCKET_URL", 'process.env.REACT_APP_URL ?? "ws://localhost:8787"'],
      ],
    },
  },
  "a form that makes a room by POST, and a page that says 'all'": {
    app: "no-names",
    pages: ["/"],
    edits: {
      "index.js": [
        [
          "app.use(express.static",
          `const rooms = new Set();
          const wall = require("node:fs").readFileSync(path.join(__dirname, "public/wall.txt"), "utf8");
          app.get("/", (_, res) => res.send([...rooms].map((room) => "<a href=/in/" + room + ">Join</a>") +
            '<script></script><form action="/rooms" method="POST"><input name="room"><button>New</button></form>'));
          app.get("/in/:room", (_, res) => res.send(wall));
          app.post("/rooms", express.urlencoded(), ({ body }, res) => {
            res.redirect(rooms.has(body.room) ? "/" : "/in/" + body.room);
            rooms.add(body.room);
          });
          app.use(express.static`,
        ],
      ],
      "public/index.html": "<p>Moved</p>",
      "public/wall.txt":
        '<textarea id="note"></textarea><button id="post">Post</button><ol id="wall"></ol><script src="/wall.js"></script>',
      "public/wall.js": [
        [
          'document.getElementById("wall");',
          'document.querySelector("ol#wall, #all") && document.querySelectorAll("#wall")[0];',
        ],
      ],
    },
  },
};
