import { json } from "node:stream/consumers";
import { casesOfStep } from "../../../support/cases.ts";
import { caughtUp, emptyServer, fakeClock, openSocket, postOf } from "../../../support/loopback.ts";

const { measure, run } = casesOfStep(4);

measure("time-as-id", { second: [0, 1], both: [1, 1], first: [1, 0] }, async () => {
  fakeClock("Date");
  const messages = [];
  const { store, like } = await run("time-as-id", { messages }, "{ store, like }");
  store("Tea?");
  store("Coffee?");
  like(messages[1].id);
  return messages.map((message) => message.likes);
});

measure(
  "pages-make-ids",
  {
    replaced: { 1: "Coffee?" },
    "shared-count": { 1: "Tea?", 2: "Coffee?" },
    refused: { 1: "Tea?" },
  },
  async () => {
    const messages = {};
    const post = await run("pages-make-ids", { messages }, "onPost");
    for (const text of ["Tea?", "Coffee?"]) (await run("pages-make-ids", { post }, "send"))(text);
    return messages;
  },
);

measure(
  "page-sends-total",
  {
    six: { statuses: [200, 200], likes: 6 },
    five: { statuses: [200, 200], likes: 5 },
    conflict: { statuses: [200, 500], likes: 5 },
  },
  async () => {
    const { app, fetch } = await emptyServer();
    const messages = { 7: { likes: 4 } };
    const onPost = await run("page-sends-total", { messages }, "onPost");
    app.post("/", async (req, res) => res.json(onPost(await json(req))));

    const onTheirWay = [];
    const page = { likesShown: 4, post: (body) => onTheirWay.push(body) };
    const open = () => run("page-sends-total", page, "onLikePressed");
    for (const press of [await open(), await open()]) press(7);
    const statuses = [];
    for (const body of onTheirWay) statuses.push((await fetch("/", postOf(body))).status);
    return { statuses, likes: messages[7].likes };
  },
);

measure("late-page", { replayed: [3, 4], "from-zero": [0, 1], jumps: [0, 4] }, async () => {
  const { webSocketServer, address } = await emptyServer();
  webSocketServer.on("request", (request) => {
    const connection = request.accept();
    connection.sendUTF(JSON.stringify([{ id: 7, text: "Tea?" }]));
  });
  let total = 0;
  const like = () => webSocketServer.broadcastUTF(JSON.stringify({ id: 7, total: ++total }));
  let count = null;
  const showLikes = (_id, likes) => (count = likes);
  const { onHistory, onLike } = await run("late-page", { showLikes }, "{ onHistory, onLike }");
  async function countOn(socket) {
    for (const frame of (await caughtUp(socket)).splice(0).map((text) => JSON.parse(text))) {
      (Array.isArray(frame) ? onHistory : onLike)(frame);
    }
    return count;
  }

  await openSocket(address);
  while (total < 3) like();
  const cleo = await openSocket(address);
  const before = await countOn(cleo);
  like();
  return [before, await countOn(cleo)];
});

async function countsAfter(id, totals) {
  const { onUpdateForAna, onUpdateForBen, counts } = await run(
    id,
    { anasCount: 0, bensCount: 0 },
    "{ onUpdateForAna, onUpdateForBen, counts: () => [anasCount, bensCount] }",
  );
  for (const total of totals) {
    onUpdateForAna();
    onUpdateForBen(total);
  }
  return counts();
}

measure("update-lost", { "both-wrong": [2, 2], "total-mends": [2, 3], "both-right": [3, 3] }, () =>
  countsAfter("update-lost", [1, 3]),
);

measure(
  "updates-swapped",
  { "total-goes-back": [3, 2], "change-breaks": [2, 3], "both-right": [3, 3] },
  () => countsAfter("updates-swapped", [1, 3, 2]),
);
