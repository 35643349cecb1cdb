// Tasks 6 to 8: the notifications, and what has been read.
import { isDeepStrictEqual as isSame } from "node:util";
import request from "supertest";
import type { App, Check } from "../../../../shared/checker/scenarios/kit.ts";
import {
  inJson,
  need,
  Person,
  refusesGuest,
  register,
  registerModerator,
  startChat,
} from "./people.ts";
import { fieldsOf } from "./storing.ts";
import { FILL_DISK_PATH } from "./watching.ts";

const failNextCommit = (app: App): Promise<unknown> =>
  app.reply(request(app.url).get(FILL_DISK_PATH));

export async function tellsTwoAccounts(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana, ben, cleo] = await register(app, "Ana", "Ben", "Cleo");
  const others = [cleo, await registerModerator(app), new Person(app, "a guest")];
  const outsiders = await Promise.all(others.map((person) => person.listen()));
  const own = [];
  for (const tab of ["first", "second"]) {
    for (const person of [ben, ana]) own.push(await person.listen(`${person.name}'s ${tab} tab`));
  }

  const story = 'Ana and Ben have two tabs each. Ana sends "A secret" to "Ben".';
  app.tried = story;
  const sent = fieldsOf(await ana.send("Ben", "A secret", "k"));
  await app.settle();
  for (const { name, heard, received } of outsiders) {
    const isTold = heard("direct-message").length > 0 || received().join().includes("A secret");
    need(!isTold, "outsider-told", `that ${name} is told nothing`, `${received().at(-1)}`);
  }
  const isAnyTold = own.some(({ heard }) => heard("direct-message").length > 0);
  for (const { name, heard } of own) {
    const [told, once] = [heard("direct-message"), `that ${name} gets direct-message once`];
    need(told.length > 0, isAnyTold ? "socket-left-out" : "nobody-told", once, "It gets none.");
    need(told.length === 1, "told-twice", once, `It gets ${told.length}.`);
    need(isSame(fieldsOf(told[0]), sent), "direct-malformed", inJson(sent), inJson(told[0]));
  }

  const [{ heard }] = own;
  app.tried = `${story} She makes the same call again.`;
  await ana.send("Ben", "A secret", "k");
  await app.settle();
  const times = heard("direct-message").length;
  need(times === 1, "told-twice", "that Ben is told once", `He is told ${times} times.`);

  app.tried = 'Ben sends "A note" to himself.';
  await ben.send("ben", "A note");
  await app.settle();
  const notes = heard("direct-message").filter((each) => fieldsOf(each).message === "A note");
  const mistake = notes.length === 0 ? "socket-left-out" : "told-twice";
  need(notes.length === 1, mistake, "that he is told once", `He is told ${notes.length} times.`);

  app.tried = "Ana writes to Ben. The disk is full, so the commit fails.";
  await failNextCommit(app);
  await ana.ask("send-direct", { to: "ben", message: "One too many", key: "full" });
  await app.settle();
  const isHeard = heard("direct-message").length > 2;
  const isTrue = !isHeard || (await ben.texts()).includes("One too many");
  need(isTrue, "told-before-commit", "that nobody is told", "Ben is told, and nothing is stored.");
}

const THREE_AND_TWO = "Ana sends three messages to Ben, Ben one to Ana, and Cleo one to Ana.";

async function writeToEachOther(check: Check) {
  const app = await startChat(check);
  const [ana, ben, cleo] = await register(app, "Ana", "Ben", "Cleo");
  app.tried = THREE_AND_TWO;
  await ben.send("ana", "From Ben");
  await cleo.send("ana", "From Cleo");
  const toBen = [];
  for (const text of ["One", "Two", "Three"]) toBen.push(await ana.send("ben", text));
  async function countsAre(wanted: number[], mistake: string): Promise<void> {
    const counts = [await ana.unread(), await ben.unread(), await cleo.unread()];
    const inWords = ([a, b, c]: number[]): string => `Unread: Ana ${a}, Ben ${b}, Cleo ${c}`;
    need(isSame(counts, wanted), mistake, inWords(wanted), inWords(counts));
  }
  return { app, ana, ben, cleo, toBen, countsAre };
}

export async function countsUnread(check: Check): Promise<void> {
  const { app, ben, countsAre } = await writeToEachOther(check);
  await countsAre([2, 3, 0], "unread-miscounted");
  app.tried = `${THREE_AND_TWO} Ben calls direct-messages, and marks nothing.`;
  await ben.list();
  await countsAre([2, 3, 0], "unread-miscounted");
  app.tried = `${THREE_AND_TWO} Ben also writes one to himself.`;
  await ben.send("ben", "A note");
  await countsAre([2, 4, 0], "unread-miscounted");
  await refusesGuest(app, "unread-direct");
}

export async function marksOnlyListed(check: Check): Promise<void> {
  check.orElse("a message that was never listed is marked as read");
  const app = await startChat(check);
  const [ana, ben] = await register(app, "Ana", "Ben");
  app.tried =
    "Ana sends 102 messages to Ben. He gets the list, and marks up to its newest message.";
  for (let i = 1; i <= 102; i++) await ana.send("ben", `${i}`);
  const listed = await ben.list();
  await ben.call("read-direct", { upTo: listed.at(-1)?.id });
  const marked = 102 - (await ben.unread());
  const got = `The list has ${listed.length} messages, and ${marked} are marked.`;
  need(marked <= listed.length, "unlisted-marked", "that only listed messages are marked", got);
}

export async function marksAsRead(check: Check): Promise<void> {
  const { app, ana, ben, cleo, toBen, countsAre } = await writeToEachOther(check);
  const tabs = [await ben.listen("Ben's first tab"), await ben.listen("Ben's second tab")];
  const others = await Promise.all([ana, cleo, new Person(app, "a guest")].map((p) => p.listen()));
  const story = `${THREE_AND_TWO} Ben calls read-direct with the id of the second that he got.`;
  app.tried = story;
  await ben.call("read-direct", { upTo: toBen[1].id });
  await app.settle();
  await countsAre([2, 1, 0], "wrong-rows-marked");
  for (const { name, heard } of tabs) {
    const isTold = heard("direct-read").length > 0;
    need(isTold, "reading-not-told", `that ${name} gets direct-read`, "It gets none.");
  }
  for (const { name, heard } of others) {
    const isTold = heard("direct-read").length > 0;
    need(!isTold, "outsider-told", `that ${name} is told nothing`, "A direct-read comes.");
  }

  app.tried = `${story} A slow tab then calls it with the id of the first.`;
  await ben.call("read-direct", { upTo: toBen[0].id });
  await countsAre([2, 1, 0], "wrong-rows-marked");
  app.tried = `${story} The server is killed, and starts again.`;
  await app.restart();
  await countsAre([2, 1, 0], "direct-lost-on-restart");
  const kept = await ben.texts();
  need(kept.length === 4, "wrong-rows-marked", "that Ben still has 4 messages", inJson(kept));

  for (const upTo of [undefined, "all", 1.5]) {
    app.tried = `Ben calls read-direct with ${inJson({ upTo })}.`;
    const { status, text } = await ben.ask("read-direct", { upTo });
    need(status === 400, "param-not-checked", "400, invalid-params", `${status} ${text}`);
  }
  await refusesGuest(app, "read-direct", { upTo: 1 });

  app.tried = "Ben has an unread message, and marks it. The disk is full, so the commit fails.";
  await failNextCommit(app);
  app.timeline.startHere();
  // A write that nobody awaits ends the server when it fails.
  app.crashMeans = () => "write-not-awaited";
  const { status } = await ben.ask("read-direct", { upTo: toBen[2].id });
  const isTrue = status !== 200 || (await ben.unread()) === 0;
  need(
    isTrue,
    "write-not-awaited",
    "an error as the reply",
    "200, and the message is still unread.",
  );
}
