// Every action of step 11's server and of step 13's, as every role, by every way in.
import { expect, test } from "vitest";
import { serveDurable } from "../support/durable-service.ts";
import { postTo } from "../support/running-service.ts";
import { CODE, PASSWORD, peopleAt, serveAccounts } from "../support/signed-in.ts";

/** The owner and the insider are members of CLUB. The member and the moderator are not. */
const ROLES = ["guest", "member", "insider", "owner", "moderator"];
const CLUB = "private-club";
const ALL = "200 200 200 200 200";
const SIGNED_IN = "401 200 200 200 200";
const INSIDERS = "401 403 200 200 403";
const NOBODY = "401 403 403 403 403";

type Row = [method: string, what: string, params: (scene) => object, statuses: string];
const inRooms = (method: string, params = (_scene) => ({})): Row[] => [
  [method, "in the lobby", (scene) => ({ ...params(scene), room: "lobby" }), ALL],
  [method, "in a private room", (scene) => ({ ...params(scene), room: CLUB }), INSIDERS],
  [
    method,
    "in an unmade private room",
    (scene) => ({ ...params(scene), room: "Private-x" }),
    NOBODY,
  ],
];
const none = () => ({});
// Only a row that names a message stores one. A long run of SQLite's writes never lets timers run,
// and the server then closes an idle connection just as the next request uses it.
const oneBy =
  (user: string, room = "lobby") =>
  async ({ say }) => ({ id: await say(user, room) });
const like = (user: string, room?: string) => async (scene) => ({
  ...(await oneBy(user, room)(scene)),
  reaction: "like",
});

const TABLE: Row[] = [
  ...["ping", "round-trip", "rooms", "who-am-i", "leave"].map((name): Row => [name, "", none, ALL]),
  ["register", "", ({ fresh }) => ({ name: fresh, password: PASSWORD }), ALL],
  ["sign-in", "", () => ({ name: "author", password: PASSWORD }), ALL],
  ...inRooms("join"),
  ...inRooms("history"),
  ...inRooms("who"),
  ...inRooms("send-message", ({ me }) => ({ user: me, message: "Hi" })),
  ...inRooms("set-presence", ({ me }) => ({ user: me })),
  ["send-message", "as someone else", () => ({ user: "Author ", message: "Hi" }), NOBODY],
  [
    "send-message",
    "under a free name",
    () => ({ user: "Zoë", message: "Hi" }),
    "200 403 403 403 403",
  ],
  ["set-presence", "as someone else", () => ({ user: "author" }), NOBODY],
  ["react", "in the lobby", like("author"), ALL],
  ["react", "in a private room", like("author", CLUB), INSIDERS],
  ["delete-message", "their own", (scene) => oneBy(scene.me)(scene), SIGNED_IN],
  ["delete-message", "a member's", oneBy("author"), "401 403 403 403 200"],
  ["delete-message", "a guest's", oneBy("guest"), "401 403 403 403 200"],
  ["delete-message", "a private one", oneBy("author", CLUB), "401 403 403 403 200"],
  ["create-room", "", ({ fresh }) => ({ room: `private-${fresh}` }), SIGNED_IN],
  ["add-member", "", () => ({ room: CLUB, name: "author" }), "401 403 403 200 403"],
  ["remove-member", "another", () => ({ room: CLUB, name: "author" }), "401 403 403 200 403"],
  ["members", "", () => ({ room: CLUB }), INSIDERS],
  ["members", "of an unmade room", () => ({ room: "Private-x" }), NOBODY],
  ["set-role", "", () => ({ name: "author", role: "member" }), "401 403 403 403 200"],
  ["become-moderator", "a second time", () => ({ code: CODE }), "401 409 409 409 409"],
  ["unlisted", "which no permission names", none, NOBODY],
  ["remove-member", "themselves", ({ me }) => ({ room: CLUB, name: me }), "401 404 200 409 404"],
  ["sign-out", "", none, ALL],
];

/** What steps 12 and 13 add. These come first, since the table ends by signing out. */
const LATER: Row[] = [
  ...inRooms("history", () => ({ before: 99 })),
  ["send-later", "in the lobby", () => ({ message: "Hi", seconds: 60 }), SIGNED_IN],
  ["send-later", "in a private room", () => ({ message: "Hi", seconds: 60, room: CLUB }), INSIDERS],
  ["waiting-messages", "", none, SIGNED_IN],
  ["refused-messages", "", none, SIGNED_IN],
  ["dismiss-refused", "", () => ({ id: "unknown" }), SIGNED_IN],
  ["mentions", "", none, SIGNED_IN],
  ["mention-seen", "", oneBy("author"), SIGNED_IN],
  ["failed-jobs", "", none, "401 403 403 403 200"],
];

const SETTINGS = { SIGN_IN_ATTEMPTS: "0", HEARTBEAT_SECONDS: "0", MODERATOR_CODE: CODE };
const SERVERS = [
  { step: 11, table: TABLE, serve: () => serveAccounts(SETTINGS) },
  { step: 13, table: [...LATER, ...TABLE], serve: (context) => serveDurable(context, SETTINGS) },
];

/** By HTTP these pass the guard, and then say that they need a socket. */
const SOCKET_ONLY = ["join", "leave", "set-presence", "round-trip"];
const PART_ONE = ["send-message", "react"];

/** Each way in gives the status of a call, or undefined if it cannot make that call. */
const WAYS = {
  "POST /call": async ({ person }, method, params) => (await person.post(method, params)).status,

  async "JSON-RPC"({ socket }, method, params) {
    const replied = socket.call(method, params);
    if (method === "round-trip") {
      const { id } = await socket.take((frame) => frame.method === "ping");
      socket.send({ jsonrpc: "2.0", id, result: "pong" });
    }
    return (await replied).error?.code ?? 200;
  },

  async "part one's routes"({ url, person: { headers } }, method, params) {
    const query = new URLSearchParams(params);
    if (method === "history") return (await fetch(`${url}/messages?${query}`, { headers })).status;
    if (!PART_ONE.includes(method)) return undefined;
    return (await postTo(`${url}/${method.replace("send-", "")}`, params, headers)).status;
  },

  async "command frames and the socket's address"({ person, me }, method, params) {
    if (method !== "join" && !PART_ONE.includes(method)) return undefined;
    const socket = await person.connect(method === "join" ? `?room=${params.room}` : "");
    if (method !== "join") socket.send({ command: method, ...params, message: params });
    // Commands keep their order, so a refusal comes before the error for this one.
    socket.send({ command: "the end" });
    const { error } = await socket.next("error");
    if (error.includes("does not know that command")) return 200;
    if (method === "join") expect(socket.frames.filter(({ room }) => room)).toEqual([]);
    return me === "guest" ? 401 : 403;
  },
};

const CASES = SERVERS.flatMap((server) => Object.keys(WAYS).map((way) => ({ ...server, way })));

test.for(CASES)("step $step: every action, as every role, by $way", async (each, context) => {
  const { table, serve, way } = each;
  const { url, service } = await serve(context);
  const { enter, guest } = peopleAt(url);
  service.method("unlisted", {}, () => "done");
  expect(new Set(table.map(([method]) => method))).toEqual(new Set(service.methods.keys()));

  const people = { guest, author: await enter("author") };
  for (const name of ROLES.slice(1)) people[name] = await enter(name);
  await people.moderator.post("become-moderator", { code: CODE });
  await people.owner.post("create-room", { room: CLUB });
  await people.owner.post("add-member", { room: CLUB, name: "insider" });
  const sockets = await Promise.all(ROLES.map((me) => people[me].connect()));
  const say = async (user: string, room: string, authorId = user) =>
    (await service.store.add({ room, user, message: "Hi", ...(user !== "guest" && { authorId }) }))
      .id;

  const [got, wanted] = [[], []];
  for (const [row, [method, what, paramsIn, statuses]] of table.entries()) {
    const seen = [];
    for (const [i, me] of ROLES.entries()) {
      const params = await paramsIn({ me, fresh: `${me}${row}`, say });
      seen.push(
        await WAYS[way]({ url, me, person: people[me], socket: sockets[i] }, method, params),
      );
    }
    if (seen[0] === undefined) continue;
    const needsSocket = way === "POST /call" && SOCKET_ONLY.includes(method);
    got.push(`${method} ${what}: ${seen.join(" ")}`);
    wanted.push(`${method} ${what}: ${needsSocket ? statuses.replaceAll("200", "400") : statuses}`);
  }
  expect(got.length).toBeGreaterThanOrEqual(10);
  expect(got).toEqual(wanted);
});
