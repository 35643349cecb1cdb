import { MAX_MESSAGE_LENGTH, tooLong } from "../chat/limits.ts";
import { readJson } from "../chat/read-json.ts";
import { readyMadeChat } from "../chat/ready-made/chat.ts";
import type { ToPage } from "../chat/ready-made/protocol.ts";
import { wrap } from "../terminal/text.ts";
import type { Match } from "../wire/events.ts";
import type { Wire } from "../wire/wire.ts";
import { barChart, median, sum, table, titled } from "./charts.ts";
import type { Lab } from "./lab.ts";
import { onBench, until } from "./tools/bench.ts";
import type { Client } from "./tools/client.ts";

const PATHS = ["POST", "socket"] as const;
const SIZE = { messages: 20, latencyMs: 25 };
const CHOICES = ["it was not stored", "it was stored", "the page cannot tell"];
const TOO_LONG = "a".repeat(MAX_MESSAGE_LENGTH + 1);
/** The close code of a socket that ended with no close frame. */
const NO_GOODBYE = 1006;

const isOutgoing: Match = ({ kind, direction }) => direction === "to-server" && kind !== "close";
const isIncoming: Match = ({ kind, direction }) => direction === "to-page" && kind !== "close";

type Path = (typeof PATHS)[number];

interface Sender {
  wire: Wire;
  /** Sends a message, and gives the next thing that the page's code gets to see. */
  send(text: string): Promise<string>;
  stored: { text: string; at: number }[];
}

interface Attempt {
  pageSaw: string;
  stored: boolean;
}

interface Measured {
  bytesEach: number;
  medianDelayMs: number;
  /** The order in which "first" and "second" were stored, when "first" was held up. */
  order: string[];
  attempts: Record<"accepted" | "refused" | "cutGoingOut" | "cutComingBack", Attempt>;
}

type Result = Record<Path, Measured>;

async function openPath(path: Path, client: Client): Promise<Sender["send"]> {
  if (path === "POST") {
    // A page that has loaded has a connection open already.
    await client.get("/messages");
    return (message) =>
      client.post("/message", { user: "Ada", message }).then(
        ({ status }) => `status ${status}`,
        () => "a network error",
      );
  }
  const seen: string[] = [];
  const socket = await client.connect<ToPage>("/", ({ command }) =>
    seen.push(`frame "${command}"`),
  );
  socket.on("close", (code) =>
    seen.push(code === NO_GOODBYE ? "a broken socket" : `close ${code}`),
  );
  await until(() => seen.length > 0);
  return async (message) => {
    const next = seen.length;
    socket.sendUTF(JSON.stringify({ command: "send-message", message: { user: "Ada", message } }));
    await until(() => seen.length > next);
    return seen[next];
  };
}

function withSender<T>(path: Path, experiment: (sender: Sender) => Promise<T>): Promise<T> {
  return onBench(async ({ app, server, wire, client }) => {
    const feed = readyMadeChat(app, server);
    app.post("/message", readJson, ({ body }, res) => {
      const problem = tooLong(body.user, body.message);
      if (!problem) feed.add(body.user, body.message);
      res.status(problem ? 400 : 200);
      res.type("text").send(problem ?? "ok");
    });
    const stored: Sender["stored"] = [];
    feed.listen((news) => {
      if ("message" in news) stored.push({ text: news.message.message, at: performance.now() });
    });
    return experiment({ wire, stored, send: await openPath(path, await client("page")) });
  });
}

async function cost({ wire, send, stored }: Sender, { messages, latencyMs }: typeof SIZE) {
  wire.delay(() => true, latencyMs);
  const opening = wire.events.length;
  const delays: number[] = [];
  for (let i = 0; i < messages; i++) {
    const start = performance.now();
    await send("Is anyone here?");
    delays.push(stored[i].at - start);
  }
  // The frame that brings a new message goes to every page, however the message was sent.
  const own = wire.events.slice(opening).filter((event) => !event.socket || isOutgoing(event));
  return {
    bytesEach: Math.round(sum(own.map(({ bytes }) => bytes)) / messages),
    medianDelayMs: Math.round(median(delays)),
  };
}

async function race({ wire, send, stored }: Sender): Promise<string[]> {
  const held = wire.hold(isOutgoing, { once: true });
  const first = send("first");
  await until(() => held.caught.length > 0);
  const watched = wire.delay(isOutgoing, 0);
  const second = send("second");
  await until(() => watched.caught.length > 0);
  // If the second is not stuck behind the first, it gets all the time that it needs.
  if (wire.events.includes(watched.caught[0])) await second;
  held.release();
  await Promise.all([first, second]);
  await until(() => stored.length === 2);
  return stored.map(({ text }) => text);
}

async function measure(path: Path, size: typeof SIZE): Promise<Measured> {
  const attempt = (text: string, cut?: Match): Promise<Attempt> =>
    withSender(path, async ({ wire, send, stored }) => {
      if (cut) wire.fail(cut);
      return { pageSaw: await send(text), stored: stored.length > 0 };
    });
  return {
    ...(await withSender(path, (sender) => cost(sender, size))),
    order: await withSender(path, race),
    attempts: {
      accepted: await attempt("Hello"),
      refused: await attempt(TOO_LONG),
      cutGoingOut: await attempt("Hello", isOutgoing),
      cutComingBack: await attempt("Hello", isIncoming),
    },
  };
}

function cannotTell({ attempts: { cutGoingOut, cutComingBack } }: Measured): boolean {
  return (
    cutGoingOut.pageSaw === cutComingBack.pageSaw && cutGoingOut.stored !== cutComingBack.stored
  );
}

function show(result: Result): string[] {
  const bars = (key: "bytesEach" | "medianDelayMs") =>
    PATHS.map((label) => ({ label, value: result[label][key] }));
  const row = (label: string, key: keyof Measured["attempts"]): string[] => [
    label,
    ...PATHS.flatMap((path) => {
      const { pageSaw, stored } = result[path].attempts[key];
      return [pageSaw, stored ? "yes" : "no"];
    }),
  ];
  const blind = PATHS.filter((path) => cannotTell(result[path])).map((path) => `by ${path}`);
  return [
    barChart("Bytes to send one message", bars("bytesEach")),
    barChart("Milliseconds until the server has stored it", bars("medianDelayMs")),
    titled(
      'The order in which two were stored, when "first" was held up',
      table(PATHS.map((path) => [path, result[path].order.join(", ")])),
    ),
    titled(
      "What the sender sees, and whether the message was stored",
      table([
        ["", "by POST", "stored", "by socket", "stored"],
        row("all goes well", "accepted"),
        row("it is too long", "refused"),
        row("cut on the way there", "cutGoingOut"),
        row("cut on the way back", "cutComingBack"),
      ]),
    ),
    wrap(
      "A status belongs to one request. A frame only comes later on the same socket, and the " +
        "page must work out which message it is about." +
        (blind.length === 0
          ? ""
          : `\n\nLook at the last two rows. Sending ${blind.join(" or ")}, the page saw the ` +
            "same thing whether or not its message was stored. If it sends the message again, " +
            "the chat may show it twice."),
    ),
  ];
}

export default {
  summary: "Sending by POST and by socket: cost, order and failure",
  setting:
    "A page sends the same messages in two ways: each as a POST request, and each as a frame " +
    "on an open socket. We count bytes and time. Then we hold one message up, send one that " +
    "is too long, and cut the line.",
  prediction: {
    question: "a POST ends in a network error. What does that say about the message?",
    choices: CHOICES,
    outcome({ POST }) {
      if (cannotTell(POST)) return CHOICES[2];
      return CHOICES[Number(POST.attempts.cutComingBack.stored)];
    },
  },
  run: async (size = SIZE) => ({
    POST: await measure("POST", size),
    socket: await measure("socket", size),
  }),
  show,
  method:
    `${SIZE.messages} short messages take each path, through a relay that adds ${SIZE.latencyMs} ms ` +
    "in each direction. The time is their median. Both connections are open already. A POST " +
    "has a browser's headers, with no cookies, and its reply is counted too. The socket's " +
    "handshake, the frame that shows the message to everyone, and TCP's own bytes are left " +
    'out. The relay causes the hold and the cuts. "The way back" is after the server has acted.',
  feeds: [{ step: 3, question: 4 }],
} satisfies Lab<Result>;
