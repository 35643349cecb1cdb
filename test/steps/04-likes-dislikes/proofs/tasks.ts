import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, store, view] = ["server.ts", "store.ts", "view.ts"].map(editsOf);
const [sockets, page] = ["sockets.ts", "websocket.ts"].map(editsOf);
const COUNT = 'message[input.reaction === "like" ? "likes" : "dislikes"] += 1;';

export default [
  view(["// TODO 1:", "row.reactions.hidden = false; //"]),
  {
    ...store(["{ user: input.user,", "{ id: randomUUID(), user: input.user,"]),
    ...view([
      "// TODO 2:",
      `row.likeButton.onclick = () => post("/react", { id: message.id, reaction: "like" });
      row.dislikeButton.onclick = () => post("/react", { id: message.id, reaction: "dislike" }); //`,
    ]),
  },
  {
    ...store(
      ["{ id: randomUUID(),", "{ id: randomUUID(), likes: 0, dislikes: 0,"],
      [
        "// TODO 3: write",
        `export function addReaction(input) {
          const message = messages.find((each) => each.id === input.id);
          ${COUNT}
        } //`,
      ],
    ),
    ...server(
      ["import { addMessage,", "import { addMessage, addReaction,"],
      [
        "const server =",
        `app.post("/react", readJson, (req, res) => res.sendStatus(addReaction(req.body) ?? 200));
        const server =`,
      ],
    ),
    ...view(
      ["// TODO 3:", "showCounts(row, message); //"],
      [
        "export function showMessage",
        `export function showCounts(row, { likes, dislikes }) {
          row.likes.textContent = likes;
          row.dislikes.textContent = dislikes;
        }
        export function showMessage`,
      ],
    ),
  },
  {
    ...store([COUNT, `${COUNT}\nfor (const listener of listeners) listener(message, "counts");`]),
    ...sockets(
      ["listen((message) =>", 'listen((message, command = "new-message") =>'],
      ['send({ command: "new-message",', "send({ command,"],
    ),
    ...view(
      ["// TODO 4:", "rows.set(message.id, row); //"],
      ["export function showCounts", "export const rows = new Map();\nexport function showCounts"],
    ),
    ...page(
      ["let cursor", 'import { rows, showCounts } from "./view.ts";\nlet cursor'],
      [
        'case "error":',
        'case "counts":\nshowCounts(rows.get(envelope.message.id), envelope.message);\nbreak;\ncase "error":',
      ],
    ),
  },
  store([
    COUNT,
    `if (!message || !["like", "dislike"].includes(input.reaction)) return 400;\n${COUNT}`,
  ]),
  {
    ...store(
      ["const listeners", "const changes = [];\nconst listeners"],
      ["messages.push(message);", "messages.push(message);\nchanges.push(message);"],
      [COUNT, `${COUNT}\nchanges.push(message);`],
      ["messages.length", "changes.length"],
      ["messages.slice(", "changes.slice("],
    ),
    ...view([
      "const row = newRow();",
      "if (rows.has(message.id)) return showCounts(rows.get(message.id), message);\nconst row = newRow();",
    ]),
  },
] satisfies Edits[];
