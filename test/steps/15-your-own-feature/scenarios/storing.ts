// Tasks 1 to 5: the table, and the methods that store and list.
import { isDeepStrictEqual as isSame } from "node:util";
import request from "supertest";
import type { DirectMessage } from "../../../../shared/chat/calls/direct.ts";
import { STEP_13_MIGRATIONS } from "../../../../shared/chat/service/schema.ts";
import type { Check } from "../../../../shared/checker/scenarios/kit.ts";
import {
  causeOfFailure,
  inJson,
  need,
  refusesGuest,
  register,
  registerModerator,
  startChat,
} from "./people.ts";
import { TABLES_PATH } from "./watching.ts";

/** A message may have more fields than these. */
export function fieldsOf(direct: unknown): DirectMessage {
  const { id, from, to, message } = Object(direct);
  return { id, from, to, message };
}

export async function makesTable(check: Check): Promise<void> {
  const app = await startChat(check);
  app.tried = "The server starts with a new database.";
  const tables: string[] = (await app.reply(request(app.url).get(TABLES_PATH))).body;
  const before = STEP_13_MIGRATIONS.flat().map((sql) => /TABLE (?:IF NOT EXISTS )?(\w+)/.exec(sql));
  const given = ["schema_version", ...before.map((found) => found?.[1])];
  const isMade = tables.some((name) => !given.includes(name));
  need(isMade, "no-table", "a table of your own", "It has only the tables of step 13.");
}

export async function storesAndGives(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana, ben] = await register(app, "Ana", "Ben");
  const gives = (sent: unknown, from: string, to: string, message: string): number => {
    const { id } = fieldsOf(sent);
    const isRight = typeof id === "number" && isSame(fieldsOf(sent), { id, from, to, message });
    const wanted = `{"id": a number, "from": "${from}", "to": "${to}", "message": "${message}"}`;
    need(isRight, "direct-malformed", wanted, inJson(sent));
    return id;
  };

  app.tried = 'Ana calls send-direct with {"to": "ben", "message": "Hello", "key": "one"}.';
  const first = gives(await ana.send("ben", "Hello", "one"), "ana", "ben", "Hello");

  app.tried = 'Ana writes to Ben. Ben answers, with "ANA " as the param "to".';
  const answer = await ben.send("ANA ", "Hi", "two", "name-not-made-an-id");
  need(fieldsOf(answer).to !== "ANA ", "name-not-made-an-id", '"to": "ana"', inJson(answer));
  const second = gives(answer, "ben", "ana", "Hi");
  need(second > first, "id-not-rising", `an id above ${first}`, `${second}`);

  const typed = ` It's "<b>Zoë</b>" 👋 `;
  app.tried = `Ana sends this, with a space at each end: ${typed}`;
  const { message } = fieldsOf(await ana.send("ben", typed, "it's three", "text-pasted-in-sql"));
  need(message === typed, "direct-text-changed", inJson(typed), inJson(message));

  await refusesGuest(app, "send-direct", { to: "ben", message: "Hello", key: "four" });
}

export async function listsOwn(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana, ben, cleo] = await register(app, "Ana", "Ben", "Cleo");
  const moderator = await registerModerator(app);
  const story = 'Ana sends "One" to Ben. Ben sends "Two" to Ana. Cleo sends "Three" to Ben.';
  app.tried = story;
  const [one, two] = [await ana.send("ben", "One"), await ben.send("ana", "Two")];
  const three = await cleo.send("ben", "Three");

  const lists = [
    [ben, [one, two, three]],
    [ana, [one, two]],
    [cleo, [three]],
    [moderator, []],
  ] as const;
  for (const [person, own] of lists) {
    app.tried = `${story} Then ${person.name} calls direct-messages.`;
    const [found, wanted] = [await person.list(), own.map(fieldsOf)];
    const [texts, ownTexts] = [
      found.map((each) => fieldsOf(each).message),
      wanted.map((each) => each.message),
    ];
    const isText = texts.every((text) => typeof text === "string");
    need(isText, "direct-malformed", inJson(wanted), inJson(found));
    const are = (mistake: string, holds: boolean): void =>
      need(holds, mistake, inJson(ownTexts), inJson(texts));
    are(
      "list-leaks",
      texts.every((text) => ownTexts.includes(text)),
    );
    are(
      "list-incomplete",
      ownTexts.every((text) => texts.includes(text)),
    );
    are("list-out-of-order", isSame(texts, ownTexts));
    need(isSame(found.map(fieldsOf), wanted), "direct-malformed", inJson(wanted), inJson(found));
  }
  await refusesGuest(app, "direct-messages");

  app.tried = `${story} The server is killed, and starts again. Ben calls direct-messages.`;
  await app.restart();
  const kept = await ben.texts();
  need(kept.length === 3, "direct-lost-on-restart", inJson(["One", "Two", "Three"]), inJson(kept));
}

export async function listsNewest(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana, ben, cleo] = await register(app, "Ana", "Ben", "Cleo");
  app.tried = 'Cleo writes to Ana. Ana sends "1" to "102" to Ben. All three call direct-messages.';
  await cleo.send("ana", "Long ago");
  const sent = Array.from({ length: 102 }, (_, i) => `${i + 1}`);
  for (const message of sent) await ana.send("ben", message);

  for (const [person, olderUnread] of [
    [ana, ["Long ago"]],
    [ben, ["1", "2"]],
  ] as const) {
    const texts = await person.texts();
    const got = `${person.name} gets ${texts.length}, from "${texts[0]}" to "${texts.at(-1)}"`;
    const isRight = [[], olderUnread].some((older) => isSame(texts, [...older, ...sent.slice(2)]));
    need(isRight, "not-newest-hundred", '100, from "3" to "102"', got);
  }
  const texts = await cleo.texts();
  need(texts.length === 1, "not-newest-hundred", 'Cleo gets "Long ago"', inJson(texts));
}

export async function refusesBadParams(check: Check): Promise<void> {
  const app = await startChat(check);
  const longest = "B".repeat(40);
  const [ana] = await register(app, "Ana", "Ben", longest);
  const refused: [string, object, number][] = [
    ['the name "Nobody", which is not registered', { to: "Nobody" }, 404],
    ...["to", "message", "key"].flatMap((name): [string, object, number][] => [
      [`no "${name}"`, { [name]: undefined }, 400],
      [`a blank "${name}"`, { [name]: " " }, 400],
    ]),
    ["a message of 1,001 characters", { message: "x".repeat(1001) }, 400],
    ["a name of 41 characters", { to: `${longest}B` }, 400],
    ["a key of 101 characters", { key: "k".repeat(101) }, 400],
  ];
  for (const [what, change, status] of refused) {
    app.tried = `Ana calls send-direct with ${what}.`;
    const reply = await ana.ask("send-direct", { to: "ben", message: "Hi", key: what, ...change });
    if (reply.status >= 500) await causeOfFailure(app, reply);
    const [mistake, code] =
      status === 404 ? ["unknown-recipient", "not-found"] : ["param-not-checked", "invalid-params"];
    const got = `${reply.status} ${reply.text.slice(0, 100)}`;
    need(reply.status === status, mistake, `${status}, ${code}`, got);
    const stored = await ana.texts();
    need(stored.length === 0, "stored-though-refused", "that nothing is stored", inJson(stored));
  }

  app.tried = "Ana sends 1,000 characters to a name of 40, with a key of 100.";
  await ana.send(longest, "x".repeat(1000), "k".repeat(100));
}

export async function storesRetryOnce(check: Check): Promise<void> {
  const app = await startChat(check);
  const [ana, ben, cleo] = await register(app, "Ana", "Ben", "Cleo");
  const story = 'Ana sends "Lunch?" to Ben with the key "k", and then "Or tea?" with another.';
  app.tried = story;
  const first = fieldsOf(await ana.send("ben", "Lunch?", "k"));
  await ana.send("ben", "Or tea?");

  async function retries(): Promise<void> {
    const again = await ana.send("ben", "Lunch?", "k", "retry-not-answered");
    const times = (await ana.texts()).filter((text) => text === "Lunch?").length;
    need(times === 1, "direct-stored-twice", 'that "Lunch?" is stored once', `${times} times`);
    need(isSame(fieldsOf(again), first), "retry-not-answered", inJson(first), inJson(again));
  }
  app.tried = `${story} She makes the first call again.`;
  await retries();
  app.tried = `${story} The server is killed, and starts again. She makes the first call again.`;
  await app.restart();
  await retries();

  for (const sends of ["sends", "sends, and then sends again,"]) {
    app.tried = `${story} Cleo ${sends} "Hello" to Ben, also with the key "k".`;
    const hers = await cleo.send("ben", "Hello", "k", "key-of-everyone");
    need(fieldsOf(hers).message === "Hello", "key-of-everyone", "Cleo's own message", inJson(hers));
  }

  app.tried = `${story} She sends "Lunch?" once more, with a new key.`;
  await ana.send("ben", "Lunch?", undefined, "same-text-dropped");
  const times = (await ben.texts()).filter((text) => text === "Lunch?").length;
  need(times === 2, "same-text-dropped", 'that Ben has "Lunch?" twice', `He has ${times}.`);
}
