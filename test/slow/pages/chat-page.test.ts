// What the given chat page does on a bad line, after a restart, and with a long list.
import { expect, test, vi } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { connected, openTab, press, say, serveByHand } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { deploy } from "../../support/deploy.ts";
import { postTo } from "../../support/running-service.ts";

vi.stubEnv("PORT", "0").stubEnv("HOST", "");

const PHONE = { colorScheme: "dark", viewport: { width: 320, height: 640 } };
const SOON = { timeout: 30_000 };

async function openChat(context, number, { messages = 0, ...options } = {}) {
  const server = await deploy(number);
  const post = (message) => postTo(`${server.url}/message`, { user: "Ben", message });
  for (let i = 1; i <= messages; i++) await post(`Number ${i}.`);
  const tabs = await (await openChromium(context)).newContext(options);
  const page = await openTab(tabs, server.url);
  await connected(page);
  if (messages > 0) await page.getByText(`Number ${messages}.`).waitFor();
  await page.getByLabel("Name").fill("Ana");
  const box = page.getByLabel("Message", { exact: true });
  const send = (text) => box.fill(text).then(() => box.press("Enter"));
  return { ...server, tabs, page, post, box, send };
}

const textsOf = (page) => page.locator("#messages .text").allTextContents();
const notesOf = (page) => page.locator(".draft p").allTextContents();
const problemOf = (page) => page.locator("#problem").textContent();

/** Keeps the page's next message from the server, and gives its route once it is sent. */
async function holdNextSend(page, send) {
  let arrived: (route) => void;
  const route = new Promise((resolve) => (arrived = resolve));
  await page.route("**/message", (held) => arrived(held), { times: 1 });
  await send();
  return route;
}

test("a slow send shows, and a failed one never joins the next draft", async (context) => {
  const { page, box, send } = await openChat(context, 2, PHONE);
  const button = page.getByRole("button", { name: "Send" });
  expect((await button.boundingBox()).y).toBe((await box.boundingBox()).y);
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);

  const slow = await holdNextSend(page, () => send("Slow"));
  expect(await notesOf(page)).toEqual([]);
  await page.clock.runFor(1000);
  expect(await notesOf(page)).toEqual(["Still sending: Slow"]);
  await slow.continue();
  await expect.poll(() => notesOf(page), SOON).toEqual([]);
  expect(await box.inputValue()).toBe("");

  const text = `<b>First</b> ${"long".repeat(30)}`;
  const failed = await holdNextSend(page, () => send(text));
  await box.fill("Second");
  await failed.abort();
  await expect.poll(() => notesOf(page), SOON).toEqual([`This may not have arrived: ${text}`]);
  expect(await box.inputValue()).toBe("Second");
  expect(await page.evaluate("document.querySelector('#drafts').scrollWidth")).toBeLessThan(320);
  await page.clock.resume();
  expect(await accessibilityProblems(page)).toEqual([]);

  await press(page, "Put back");
  expect([await box.inputValue(), await notesOf(page)]).toEqual([
    text,
    ["Your other draft: Second"],
  ]);
  await press(page, "Discard");
  expect([await box.inputValue(), await notesOf(page)]).toEqual([text, []]);
  expect(await page.evaluate("document.activeElement.id")).toBe("message");

  const stuck = await holdNextSend(page, () => send("Stuck"));
  await page.clock.runFor(10_000);
  expect(await notesOf(page)).toEqual(["No answer yet, but it may have arrived: Stuck"]);
  await press(page, "Put back");
  // Emptied, so that the next warning shows when this send has failed.
  await page.evaluate("document.querySelector('#problem').textContent = ''");
  await stuck.abort();
  await page.getByText("did not answer").waitFor();
  expect([await box.inputValue(), await notesOf(page)]).toEqual(["Stuck", []]);
});

test("what waits above the box outlives a save, and a reload", async (context) => {
  const { url, restart, stop } = await serveByHand(findStep(2).solution);
  context.onTestFinished(stop);
  const page = await openTab(await openChromium(context), url);
  const box = page.getByLabel("Message", { exact: true });
  const send = (text) => box.fill(text).then(() => box.press("Enter"));
  await page.getByLabel("Name").fill("Ana");
  const failed = await holdNextSend(page, () => send("Failed"));
  await box.fill("Other");
  await failed.abort();
  await press(page, "Put back");
  await holdNextSend(page, () => send("On its way"));
  await box.fill("In the box");

  for (const reload of [restart, () => page.reload()]) {
    await Promise.all([page.waitForEvent("load"), reload()]);
    expect([await box.inputValue(), await notesOf(page)]).toEqual([
      "In the box",
      ["Your other draft: Other", "This may not have arrived: On its way"],
    ]);
  }
});

test.for([4, 8])(
  "in step %i, a success leaves the reason of a failure",
  async (number, context) => {
    const { page, box, send } = await openChat(context, number, { messages: 1 });
    await page.getByLabel("Name").fill(" ");
    await send("Refused");
    await expect.poll(() => box.inputValue(), SOON).toBe("Refused");
    const problem = await problemOf(page);
    await press(page, "Like");
    await page.locator(".likes").getByText("1").waitFor();
    await press(page, "Dislike");
    await page.locator(".dislikes").getByText("1").waitFor();
    expect(await problemOf(page)).toBe(problem);

    await page.reload();
    await say(page, "Ana", "Accepted");
    const reason = problem.replace("Not sent. ", "");
    expect(await notesOf(page)).toEqual([`Not sent. ${reason} Refused`]);
  },
);

test.for([4, 5])("in step %i, a 502 or 504 may have arrived", async (number, context) => {
  const { page, box, send } = await openChat(context, number, { messages: 1 });
  await page.route("**/react", (route) => route.fulfill({ status: 504, body: "" }));
  await press(page, "Like");
  await expect.poll(() => problemOf(page), SOON).toMatch(/^The server did not answer/);
  for (const status of [502, 504]) {
    const route = await holdNextSend(page, () => send(`Lost ${status}`));
    await route.fulfill({ status, body: "<html>A proxy's page</html>" });
    await expect.poll(() => box.inputValue(), SOON).toBe(`Lost ${status}`);
    expect(await problemOf(page)).toMatch(/^The server did not answer.*may have arrived/);
  }
});

test("a new connection ends an old error, and not the doubt about a message", async (context) => {
  const { page, box, send, stop, start } = await openChat(context, 3);
  let stopServer = stop;
  async function reconnect() {
    await stopServer();
    await page.getByText("Offline").waitFor();
    stopServer = await start();
    await connected(page);
  }

  await send(" ");
  await page.getByText("Not sent.").waitFor();
  await reconnect();
  expect(await problemOf(page)).toBe("");

  const route = await holdNextSend(page, () => send("Only the reply is lost"));
  await route.fetch();
  await route.abort();
  await page.getByRole("log").getByText("Only the reply is lost").waitFor();
  await expect.poll(() => problemOf(page), SOON).toMatch(/did not answer.*may have arrived/);
  expect(await box.inputValue()).toBe("Only the reply is lost");
  await reconnect();
  expect(await problemOf(page)).toMatch(/^The connection is back.*may have arrived/);
  await send("Something else");
  await expect.poll(() => problemOf(page), SOON).toBe("");
});

test("step 8's page also keeps a failed message apart, with its doubt", async (context) => {
  const { page, box, send } = await openChat(context, 8);
  const held = [];
  await page.routeWebSocket(/./, (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((frame) => (frame.includes("First") ? held.push(socket) : server.send(frame)));
  });
  await page.reload();
  await connected(page);
  await page.getByLabel("Name").fill("Ana");

  await send("First");
  await box.fill("Second");
  await expect.poll(() => held.length, SOON).toBe(1);
  await held[0].close();
  await page.getByText(/The connection is back.*may have arrived/).waitFor();
  expect(await notesOf(page)).toEqual(["This may not have arrived: First"]);
  expect(await box.inputValue()).toBe("Second");
});

test.for([2, 3, 4, 5, 8])("step %i's pages drop what a restart lost", async (number, context) => {
  const { tabs, page, url, post, stop, start } = await openChat(context, number, { messages: 2 });
  const pages = [page, await openTab(tabs, `${url}/polling`)];
  await pages[1].getByText("Number 2.").waitFor();
  await say(page, "Ana", "Before");
  expect(await textsOf(page)).toHaveLength(3);

  await stop();
  await start();
  for (const each of pages) await expect.poll(() => textsOf(each), SOON).toEqual([]);
  await pages[1].getByText("the earlier messages are gone").waitFor();
  await post("After");
  if (number >= 4) await pages[1].getByRole("button", { name: "Like", exact: true }).click();
  for (const each of pages) {
    await expect.poll(() => textsOf(each), SOON).toEqual(["After"]);
    if (number >= 4) await each.locator(".likes").getByText("1").waitFor();
  }
});

test("few Tab stops lead past 200 messages, and the arrows reach each", async (context) => {
  const { page } = await openChat(context, 4, { messages: 200 });
  await page.reload();
  await page.getByText("Number 200.").waitFor();
  async function stopsAfter(...keys) {
    const stops = [];
    for (const key of keys) {
      await page.keyboard.press(key);
      stops.push(
        await page.locator(":focus").evaluate((stop) => {
          const number = stop.closest("li")?.querySelector(".text").textContent.match(/\d+/);
          return stop.id || `${stop.className} ${number}`;
        }),
      );
    }
    return stops;
  }

  expect(await stopsAfter(...Array(5).fill("Tab"))).toEqual([
    "history",
    "like 200",
    "dislike 200",
    "user",
    "message",
  ]);
  expect(await stopsAfter("Shift+Tab", "Shift+Tab", "ArrowUp", "Home", "ArrowDown")).toEqual([
    "user",
    "dislike 200",
    "dislike 199",
    "dislike 1",
    "dislike 2",
  ]);
  expect(await stopsAfter("Shift+Tab", "Enter")).toEqual(["like 2", "like 2"]);
  await page.locator("li:nth-child(2) .likes").getByText("1").waitFor();
  expect(await accessibilityProblems(page)).toEqual([]);

  // A page may allow one vote, and disable a row's buttons after it.
  await page.locator("li:is(:nth-child(3), :last-child) button").evaluateAll((buttons) => {
    for (const button of buttons) button.disabled = true;
  });
  expect(await stopsAfter("ArrowDown", "End", "Tab", "Tab", "Shift+Tab")).toEqual([
    "like 4",
    "like 199",
    "dislike 199",
    "user",
    "dislike 199",
  ]);
});

test("Tab and Shift+Tab never lead to a message that is out of view", async (context) => {
  const { page, post } = await openChat(context, 4, { messages: 40, ...PHONE });
  const log = page.getByRole("log");
  async function expectToStay(scrollTop, ...keys) {
    await log.evaluate((history, top) => history.scrollTo(0, top), scrollTop);
    for (const key of keys) await page.keyboard.press(key);
    expect.soft(await log.evaluate((history) => history.scrollTop)).toBe(scrollTop);
  }
  // The focus stays on an old message while the reader scrolls away from it.
  await page.locator(".like").first().click();
  await expectToStay(0, "Tab", "Tab", "Tab");

  // Only old messages have buttons that can be pressed.
  await page.locator("li:nth-child(n + 3) button").evaluateAll((buttons) => {
    for (const button of buttons) button.disabled = true;
  });
  await page.getByLabel("Name").focus();
  await expectToStay(0, "Shift+Tab", "Tab");

  // One message fills the view.
  await post("Long ".repeat(199));
  await page.getByText("Long Long").waitFor();
  await log.focus();
  await expectToStay(-100, "Tab", "Tab", "Shift+Tab");
});

test("a reader who scrolled up is told of new messages, and sees their own", async (context) => {
  const { page, post, send } = await openChat(context, 4, { messages: 30, ...PHONE });
  const signal = page.getByRole("button", { name: /new message/ });
  const scrollTo = (top) => page.evaluate(`document.querySelector("#history").scrollTop = ${top}`);
  const isInView = (text) =>
    page.getByText(text).evaluate((element) => {
      const { top, bottom } = element.getBoundingClientRect();
      const frame = element.closest("#history").getBoundingClientRect();
      return top >= frame.top && bottom <= frame.bottom;
    });

  await post("At the end");
  expect([await isInView("At the end"), await signal.isVisible()]).toEqual([true, false]);

  await scrollTo(-100_000);
  await post("One");
  await page.getByText("1 new message", { exact: true }).waitFor();
  await post("Two");
  await page.getByText("2 new messages").waitFor();
  expect(await isInView("Number 1.")).toBe(true);
  expect(await accessibilityProblems(page)).toEqual([]);
  await page.getByRole("log").press("Tab");
  const [focused, above] = [await page.locator(":focus").boundingBox(), await signal.boundingBox()];
  expect(focused.y + focused.height).toBeLessThanOrEqual(above.y);
  await signal.press("Enter");
  expect([await isInView("Two"), await signal.isVisible()]).toEqual([true, false]);
  expect(await page.evaluate("document.activeElement.id")).toBe("history");

  await scrollTo(-500);
  // Step 12's page puts earlier messages at the top, and those are not new.
  await page.evaluate("document.querySelector('#messages').prepend(document.createElement('li'))");
  await post("Three");
  await page.getByText("1 new message", { exact: true }).waitFor();
  await scrollTo(0);
  await signal.waitFor({ state: "hidden" });

  await scrollTo(-500);
  await send("My own");
  expect([await isInView("My own"), await signal.isVisible()]).toEqual([true, false]);
});

test("an error page of Express's is not shown as markup", async (context) => {
  const { page, send, url } = await openChat(context, 2);
  await page.route("**/message", (route) => route.continue({ url: `${url}/no-such-route` }));
  await send("Hello");

  await expect
    .poll(() => problemOf(page), SOON)
    .toBe("Not sent. The server answered with an error page.");
});
