// Which room part two's page is in, and what it says while that room cannot be reached.

import { connect, createServer, type Socket } from "node:net";
import type { Page } from "playwright-core";
import { expect, type TestContext, test } from "vitest";
import { connected, press } from "../../support/by-hand.ts";
import { emptySchema } from "../../support/postgres.ts";
import { listenOn } from "../../support/raw-wire.ts";
import { alert, box, isIn, join, send, texts } from "../../support/room-pages.ts";
import { openClub, openService, soon } from "../../support/service-pages.ts";

const roomInAddress = (page: Page) => new URL(page.url()).searchParams.get("room");
const problem = (page: Page) => page.locator("#problem").textContent();

test("the address holds the room, and the tab holds a guest's name", async (context) => {
  const { open, guest, url } = await openService(context, 11);
  const odd = "a&b #<c>";
  await guest.post("send-message", { user: "Ben", message: "Miaow", room: "cats" });
  const { page } = await open("/?room=cats");
  await soon(() => texts(page)).toEqual(["Miaow"]);
  await box(page, "Name").fill("Ana");
  await join(page, odd);
  await page.reload();
  await isIn(page, odd);
  await page.getByText("Here: Ana").waitFor();
  await page.goBack();
  await soon(() => texts(page)).toEqual(["Miaow"]);
  await page.goForward();
  await isIn(page, odd);
  await page.goto(`${url}/polling`);
  await page.goBack();
  await isIn(page, odd);
  expect(await box(page, "Name").inputValue()).toBe("Ana");

  // A room that is refused does not stay in the address, where Back would only meet it again.
  await page.goto(`${url}/?room=private-club`);
  await alert(page, "for its members only");
  await isIn(page, "lobby");
  expect(roomInAddress(page)).toBe(null);
  await page.goBack();
  await isIn(page, odd);
});

test("a room that is chosen while the socket opens is the one that is joined", async (context) => {
  const { open, guest } = await openService(context, 10);
  await guest.post("send-message", { user: "Ben", message: "Miaow", room: "cats" });
  const { page } = await open();
  await page.getByRole("button", { name: "cats" }).waitFor();
  await page.evaluate(`{
    const Plain = WebSocket;
    window.WebSocket = function (address) {
      window.WebSocket = Plain;
      queueMicrotask(() => document.querySelector("#rooms [title=cats]").click());
      return new Plain(address);
    };
  }`);
  await press(page, "Cut the line");
  await soon(() => texts(page)).toEqual(["Miaow"]);
});

test("a room is called empty only when its history has come", async (context) => {
  const { page, line } = await (await openService(context, 10)).open();
  const empty = page.getByText("No messages yet");
  await empty.waitFor();
  line.rules.join = "hold";
  await join(page, "cats");
  await soon(() => line.held.length).toBe(1);
  expect(await empty.isVisible()).toBe(false);
  line.held[0]();
  await empty.waitFor();

  line.rules.join = "forbidden";
  await join(page, "dogs");
  await page.getByText("This room could not be loaded.").waitFor();
  expect(await empty.isVisible()).toBe(false);
});

test("an error goes when what it tells of is over", async (context) => {
  const { open, anaSays } = await openClub(context, 12);
  await anaSays("Hello", "lobby");
  const { page, line } = await open("/", { account: "Ben" });
  line.rules = { react: "unavailable", "create-room": "hold" };
  await press(page, "Like");
  await alert(page, "Refused: unavailable.");
  await anaSays("The database works again", "lobby");
  await soon(() => problem(page)).toBe("");

  await press(page, "Ben");
  await box(page, "New private room").fill("den");
  await press(page, "Create");
  await soon(() => line.held.length).toBe(1);
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 1000);
  await page.locator("#cut").dispatchEvent("click");
  const note = page.locator("#account-note");
  await note.getByText("The connection closed").waitFor();
  await page.clock.resume();
  await connected(page);
  expect(await note.textContent()).toBe("");
});

test("a phone shows the whole name of each room, and of the one written in", async (context) => {
  const { open, enter } = await openService(context, 15);
  const ana = await enter("Ana");
  const rooms = ["alpha", "beta", `${"long".repeat(12)} end`].map(
    (end) => `private-project ${end}`,
  );
  for (const room of rooms) await ana.post("create-room", { room });
  const { page } = await open("/", { account: "Ana", viewport: { width: 390, height: 844 } });
  for (const room of rooms) {
    await press(page, room);
    await box(page, "Message").fill("Hm");
    expect(await page.locator("#writing-in").textContent()).toBe(`Writing in ${room}`);
    for (const name of await page.locator("#writing-in, #rooms [aria-current]").all()) {
      const isWhole = await name.evaluate((element) => {
        const [own, frame] = [element, element.closest("ul, form")].map((each) =>
          each.getBoundingClientRect(),
        );
        const isInside = own.left >= frame.left && own.right <= frame.right;
        return isInside && element.scrollWidth <= element.clientWidth;
      });
      expect(isWhole).toBe(true);
    }
  }
});

test("a room's name with other capitals leads to the room that is listed", async (context) => {
  const { open, anaSays, enter } = await openClub(context, 12);
  for (const room of ["lobby", "Books", "cats", "Cats", "private-club"]) await anaSays(room, room);
  const { page } = await open("/", { account: "Ben" });
  const shows = (room: string) => soon(() => texts(page)).toEqual([room]);
  await page.getByRole("button", { name: "Books" }).waitFor();
  const opens = { books: "Books", Lobby: "lobby", Cats: "Cats", cats: "cats" };
  for (const [typed, room] of Object.entries({ ...opens, "Private-Club": "private-club" })) {
    await join(page, typed);
    await shows(room);
  }

  await enter("Cleo");
  const { page: outsider } = await open("/", { account: "Cleo" });
  await join(outsider, "Private-Club");
  await alert(outsider, "for its members only");

  // These push the next two off the list of rooms.
  for (let i = 0; i < 100; i++) await anaSays("Hello", `A${i}`);
  for (const room of ["Zoo", "zoo"]) await anaSays(room, room);
  await page.reload();
  await page.getByRole("button", { name: "A1", exact: true }).waitFor();
  for (const room of ["Zoo", "zoo"]) {
    await join(page, room);
    await shows(room);
  }
});

/** A schema that is reached through a relay, which can be closed and opened again. */
async function databaseThatLeaves(context: TestContext) {
  const url = new URL((await emptySchema(context)).url);
  const [host, port] = [url.hostname, Number(url.port || 5432)];
  const sockets: Socket[] = [];
  let isAway = false;
  const relay = createServer((near) => {
    if (isAway) return void near.destroy();
    const far = connect(port, host);
    for (const socket of [near, far]) sockets.push(socket.on("error", () => {}));
    near.pipe(far).pipe(near);
  });
  url.host = `127.0.0.1:${await listenOn(relay)}`;
  function setAway(now: boolean): void {
    isAway = now;
    if (isAway) for (const socket of sockets.splice(0)) socket.destroy();
  }
  return { url: url.href, setAway };
}

test("step 14's page catches up with what was done while the database was away", async (context) => {
  const database = await databaseThatLeaves(context);
  const { open, guest } = await openService(context, 14, { DATABASE_URL: database.url });
  await guest.post("send-message", { user: "Dev", message: "Miaow", room: "cats" });
  const [{ page: ana }, { page: ben, line }, { page: cleo }] = await Promise.all([
    open(),
    open(),
    open(),
  ]);
  await box(ana, "Name").fill("Ana");
  await box(ben, "Name").fill("Ben");
  await box(ana, "Message").fill("Hm");
  await box(ben, "Message").fill("Hm");
  await cleo.getByText("Ben").and(cleo.locator("#typing")).waitFor();

  database.setAway(true);
  const before = line.called.length;
  await box(ben, "Message").fill("");
  await soon(() => line.called.slice(before)).toContain("set-presence");
  await press(ana, "cats");
  await ana.getByText("This room could not be loaded.").waitFor();
  expect(await ana.getByText("No messages yet").isVisible()).toBe(false);
  database.setAway(false);

  await soon(() => texts(ana)).toEqual(["Miaow"]);
  await connected(ana);
  expect(await problem(ana)).toBe("");
  await soon(() => cleo.locator("#presence").textContent()).toBe("Here: Ben ");
  await send(ana, "Back again");
  await soon(() => texts(ana)).toEqual(["Miaow", "Back again"]);
});
