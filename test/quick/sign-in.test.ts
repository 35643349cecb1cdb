import { expect, onTestFinished, test, vi } from "vitest";
import { nameKey } from "../../shared/chat/service/account-store.ts";
import { limitAttempts } from "../../shared/chat/service/attempts.ts";
import { memoryAccountStore } from "../../shared/chat/service/memory-account-store.ts";
import { CODE, PASSWORD, serveAccounts } from "../support/signed-in.ts";

const room = "private-club";

test("the token travels in a cookie that scripts and other sites cannot use", async () => {
  const { url, person } = await serveAccounts();
  const call = (method: string, headers = {}) => {
    const body = JSON.stringify({ name: "Zoë", password: PASSWORD, cookieOnly: true });
    return fetch(`${url}/call/${method}`, { method: "POST", body, headers });
  };
  const registered = await call("register");
  const [cookie, ...flags] = registered.headers.getSetCookie()[0].split("; ");
  expect(flags).toEqual(expect.arrayContaining(["HttpOnly", "SameSite=Strict", "Max-Age=604800"]));
  expect(flags).not.toContain("Secure");
  const account = { id: "zoë", name: "Zoë", role: "member" };
  expect(await registered.json()).toEqual(account);
  const behindProxy = await call("sign-in", { "X-Forwarded-Proto": "https" });
  expect(behindProxy.headers.get("Set-Cookie")).toContain("; Secure");

  const zoe = person({ Cookie: `a=100%; old_chat_session=x; ${cookie}` });
  expect((await (await zoe.connect()).call("who-am-i")).result).toEqual(account);
  expect((await call("sign-out", zoe.headers)).headers.get("Set-Cookie")).toContain("Max-Age=0");
  expect((await zoe.post("who-am-i")).body).toEqual({ role: "guest" });
});

test("a wrong token or a foreign origin is refused, at the handshake too", async () => {
  const { url, person } = await serveAccounts({
    ALLOWED_ORIGINS: "https://a.example, https://b.example",
  });
  for (const [headers, status] of [
    [{ Authorization: "Bearer made-up" }, 401],
    [{ Authorization: "Bearer" }, 401],
    [{ Origin: "https://c.example" }, 403],
    [{ Origin: "null" }, 403],
  ]) {
    expect((await person(headers).post("history")).status).toBe(status);
    await expect(person(headers).connect()).rejects.toThrow(`${status}`);
  }
  for (const Origin of [url, "https://b.example"]) {
    expect((await (await person({ Origin }).connect()).call("ping")).result).toBe("pong");
  }
});

test("a name is registered once, however it is spelled, and bad ones are refused", async () => {
  const { guest } = await serveAccounts();
  const register = async (name, password = PASSWORD) =>
    (await guest.post("register", { name, password })).status;
  const spellings = ["Zoë B", " ZOË  b", "Zoe\u0308 B", "Ｚoë\u00a0B", "Z\u200boë B"];
  const statuses = await Promise.all(spellings.map((name) => register(name)));
  expect(statuses.sort()).toEqual([200, 409, 409, 409, 409]);
  for (const name of ["\u200b", "a\0b", "\ud83d", "a".repeat(41), 7]) {
    expect(await register(name)).toBe(400);
  }
  for (const password of ["1234567", "a".repeat(201), null]) {
    expect(await register("Ben", password)).toBe(400);
  }
  expect(await register("__proto__")).toBe(200);
  expect(nameKey("Ana")).not.toBe(nameKey("Anna"));
});

test("attempts that come all at once are counted too, for a name and for an address", async () => {
  const { guest, enter } = await serveAccounts({ SIGN_IN_ATTEMPTS: "2" });
  await enter("Ana");
  const signIn = async (name, password = "a wrong guess") =>
    (await guest.post("sign-in", { name, password })).status;
  const guesses = await Promise.all(["Ana", "ana", "ANA", "Ana"].map((name) => signIn(name)));
  expect(guesses.sort()).toEqual([401, 401, 429, 429]);
  expect(await signIn("Ana", PASSWORD)).toBe(429);
  const others = await Promise.all(Array.from({ length: 16 }, (_, i) => signIn(`Guess ${i}`)));
  expect(others.filter((status) => status === 429)).toHaveLength(2);
});

test("attempts are allowed again after a minute", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { count } = limitAttempts(1);
  count("ana");
  vi.advanceTimersByTime(59_000);
  expect(() => count("ana")).toThrow("Try again in 1 s.");
  vi.advanceTimersByTime(1000);
  expect(() => count("ana")).not.toThrow();
});

test("signing out closes that session's sockets on every server, and no others", async () => {
  const accounts = memoryAccountStore();
  const [one, two] = [await serveAccounts({}, accounts), await serveAccounts({}, accounts)];
  const [laptop, phone] = [await one.enter("Ana"), await one.enter("Ana", "sign-in")];
  const here = await laptop.connect();
  const there = await two.person(laptop.headers).connect();
  const other = await phone.connect();

  await laptop.post("sign-out");
  expect(await Promise.all([here.closed, there.closed])).toEqual([4401, 4401]);
  expect((await other.call("who-am-i")).result.name).toBe("Ana");
});

test("a socket that only listens is closed when its session expires", async () => {
  const { enter } = await serveAccounts({ SESSION_SECONDS: "1" });
  // The date stands still until the socket is open, however slow the machine is.
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const ana = await enter("Ana");
  const socket = await ana.connect();
  vi.useRealTimers();
  expect(await socket.closed).toBe(4401);
  expect((await ana.post("history")).status).toBe(401);
});

async function club() {
  const running = await serveAccounts();
  const [ana, ben] = [await running.enter("Ana"), await running.enter("Ben")];
  await ana.post("create-room", { room });
  await ana.post("add-member", { room, name: "Ben" });
  const say = (message: string, where = room) =>
    ana.post("send-message", { room: where, user: "Ana", message });
  return {
    ...running,
    ana,
    ben,
    say,
    removeBen: () => ana.post("remove-member", { room, name: "ben" }),
  };
}

test("a member who is removed just after the guard said yes does not stay", async () => {
  const { service, ben, removeBen } = await club();
  const socket = await ben.connect();
  service.use(async (call, next) => {
    if (call.method === "join" && call.params.room === room) await removeBen();
    return next(call);
  });
  await socket.call("join", { room });
  expect(service.audiences.of(room).size).toBe(0);
});

test("only its members see a private room in the list, and nobody can take it over", async () => {
  const { guest, ben, enter, say } = await club();
  await say("A secret");
  const names = async (who) => (await who.post("rooms")).body.map(({ name }) => name);
  const cy = await enter("Cy");
  expect(await Promise.all([guest, cy, ben].map(names))).toEqual([
    ["lobby"],
    ["lobby"],
    ["lobby", room],
  ]);
  expect((await cy.post("create-room", { room })).status).toBe(409);
  expect((await cy.post("create-room", { room: "lobby" })).status).toBe(400);
});

test("the printed code makes one moderator, and a role counts at once", async () => {
  const { enter, log } = await serveAccounts({ MODERATOR_CODE: "" });
  const [, code] = /give this code: (\w{16})/.exec(log.mock.calls.join());
  const [ana, ben] = [await enter("Ana"), await enter("Ben")];
  const socket = await ben.connect();
  expect((await ana.post("become-moderator", { code: CODE })).status).toBe(403);
  expect((await ana.post("become-moderator", { code })).status).toBe(200);
  expect((await ben.post("become-moderator", { code })).status).toBe(409);
  expect((await ana.post("set-role", { name: "Ana", role: "member" })).status).toBe(409);

  await ana.post("set-role", { name: "Ben", role: "moderator" });
  expect((await socket.call("set-role", { name: "Ana", role: "member" })).error).toBeUndefined();
  expect((await ana.post("set-role", { name: "Ben", role: "member" })).status).toBe(403);
});

test.for([
  ["MODERATOR_CODE", "admin", "MODERATOR_CODE"],
  ["SESSION_SECONDS", "0", "SESSION_SECONDS must be a whole number from 1 to"],
  ["PASSWORD_COST", "21", "PASSWORD_COST must be a whole number from 1 to 20"],
])("%s=%s stops the server before it listens", ([name, value, reason]) =>
  expect(serveAccounts({ [name]: value })).rejects.toThrow(reason),
);
