import { createServer, type IncomingMessage } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { server as WebSocketServer } from "websocket";
import { ROWS_LIMIT } from "../../../shared/wire/inspector/history.ts";
import { openFrontDoor } from "../../../shared/workbook/serve/front-door.ts";
import { openTab, press, showsRow } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { scratchFolder } from "../../support/programs.ts";
import { eventually, listenOn } from "../../support/raw-wire.ts";

vi.stubEnv("PORT", "0").stubEnv("HOST", "");

/** A bare server behind the front door. It holds /held, and says back what a socket says. */
async function serveBare(context) {
  const tabs = await (await openChromium(context)).newContext();
  const seen: IncomingMessage[] = [];
  const server = createServer((req, res) => {
    seen.push(req);
    if (req.url === "/") res.writeHead(302, { Location: "/page" }).end();
    else if (req.url === "/page")
      res.setHeader("Content-Type", "text/html").end("<!doctype html><link rel=icon href=data:,>");
    else if (req.url === "/error")
      res.writeHead(500, { "Content-Type": "text/plain" }).end("<b>no");
    else if (!req.url.startsWith("/held")) req.pipe(res);
  });
  new WebSocketServer({ httpServer: server }).on("request", (request) => {
    seen.push(request.httpRequest);
    const connection = request.accept();
    connection.on("message", ({ utf8Data }) => connection.sendUTF(utf8Data));
  });
  const target = await listenOn(server);
  const door = await openFrontDoor(() => target);
  onTestFinished(door.close);
  const url = `http://localhost:${door.port}`;
  return { tabs, url, door, seen, inspector: await openTab(tabs, `${url}/_wire`) };
}

test("a page from elsewhere reaches nothing, and one from another port does", async (context) => {
  const { tabs, url, seen } = await serveBare(context);
  const markup = `<script>
    const socket = new WebSocket("${url.replace("http", "ws")}/socket");
    done = Promise.allSettled([
      new Promise((resolve) => { socket.onopen = socket.onerror = resolve; }),
      fetch("${url}/post", { method: "POST", mode: "no-cors" }),
      fetch("${url}/get", { mode: "no-cors" }),
    ]);
  </script>`;
  const other = createServer((_req, res) => res.setHeader("Content-Type", "text/html").end(markup));
  const file = pathToFileURL(join(scratchFolder({ "a.html": markup }), "a.html")).href;
  const page = await tabs.newPage();
  const reachedFrom = async (address) => {
    await page.goto(address);
    await page.evaluate("done");
    return seen.map((req) => req.url).sort();
  };
  expect(await reachedFrom(file)).toEqual([]);
  expect(await reachedFrom(`http://127.0.0.1:${await listenOn(other)}`)).toEqual([
    "/get",
    "/post",
    "/socket",
  ]);
});

test("two tabs of one address are two lanes, and nobody sees how", async (context) => {
  const { tabs, url, door, seen, inspector } = await serveBare(context);
  const pages = [await openTab(tabs, url), await openTab(tabs, url)];
  const reloads = pages.map((page) => page.waitForEvent("load"));
  door.serverChanged();
  await Promise.all(reloads);
  for (const [i, page] of pages.entries()) {
    const traces = await page.evaluate(`(async () => {
      await fetch(new Request("/fetch", { method: "POST", body: "from ${i}" }));
      const request = new XMLHttpRequest();
      request.open("GET", "/xhr${i}");
      request.send();
      new EventSource("/held-events${i}");
      const socket = new WebSocket("ws://" + location.host + "/s?a=1");
      socket.onopen = () => socket.send("frame ${i}");
      return [socket.url, socket instanceof WebSocket, sessionStorage.length, document.scripts.length, document.compatMode];
    })()`);
    expect(traces).toEqual([`${url.replace("http", "ws")}/s?a=1`, true, 0, 0, "CSS1Compat"]);
    for (const what of [`from ${i}`, `/xhr${i}`, `/held-events${i}`, `frame ${i}`]) {
      await showsRow(inspector, new RegExp(`page ${i + 1} to server:.*${what}`));
    }
  }
  expect(await inspector.locator(".lane b").allTextContents()).toEqual([
    "page 1",
    "server",
    "page 2",
  ]);
  expect(JSON.stringify(seen.map((req) => [req.url, req.rawHeaders]))).not.toMatch(/wire/i);
  await inspector.getByRole("button", { name: "POST /fetch from 1" }).click();
  await inspector.locator("#details pre").getByText("from 1").waitFor();
  expect(await inspector.locator("#details").textContent()).not.toMatch(/wire/i);
  await pages[1].close();
  await inspector.getByText("/page · closed").waitFor();
});

test("latency, fail and cut reach a page, and six held polls block no reload", async (context) => {
  const { tabs, url, door, seen, inspector } = await serveBare(context);
  const page = await openTab(tabs, url);
  const outcome = (path: string) =>
    page.evaluate(`fetch("${path}").then((reply) => reply.status, String)`);
  const timesSeen = (path: string) => seen.filter((req) => req.url.startsWith(path)).length;

  await press(inspector, "Fail the next request");
  await inspector.getByText("Will fail the next request").waitFor();
  expect([await outcome("/a"), await outcome("/a"), timesSeen("/a")]).toEqual([
    "TypeError: Failed to fetch",
    200,
    1,
  ]);
  await showsRow(inspector, "failed GET /a");

  await page.evaluate(`new Promise((opened) => {
    const socket = new WebSocket("ws://" + location.host);
    socket.onopen = opened;
    socket.onclose = ({ code }) => { document.title = code; };
  })`);
  const poll = outcome("/held");
  await showsRow(inspector, "GET /held");
  await press(inspector, "Cut every connection");
  expect([await poll, timesSeen("/held")]).toEqual(["TypeError: Failed to fetch", 1]);
  await eventually(async () => expect(await page.title()).toBe("1006"));

  await inspector.getByLabel("Latency").selectOption("500");
  await showsRow(inspector, "Latency is now 500 ms");
  await outcome("/late");
  await showsRow(inspector, /200 after \d/);
  await inspector.getByLabel("Latency").selectOption("0");

  await page.evaluate("for (let i = 0; i < 6; i++) void fetch('/held' + i).catch(() => {})");
  await eventually(() => expect(timesSeen("/held")).toBe(7));
  await press(inspector, "Clear");
  await inspector.getByText("Nothing has crossed the wire").waitFor();
  const reloaded = page.waitForEvent("load");
  door.serverChanged();
  await reloaded;

  await page.goto(`${url}/error`);
  expect(await page.evaluate("document.body.innerText")).toBe("<b>no");
  const again = page.waitForEvent("load");
  door.serverChanged();
  await again;
});

test("traffic stays text, the keyboard reaches it, and axe finds nothing", async (context) => {
  const { tabs, url, inspector } = await serveBare(context);
  expect(await accessibilityProblems(inspector)).toEqual([]);
  const markup = "</pre><img src=x onerror=alert(1)>";
  const page = await openTab(tabs, url);
  await press(inspector, "Hold the next socket");
  await inspector.getByText("Will hold the next socket").waitFor();
  await page.evaluate("void new WebSocket('ws://' + location.host)");
  await inspector.getByText("Release the socket").waitFor();
  await page.evaluate(
    (body) => fetch("/say", { method: "POST", body, headers: { body } }).then(() => {}),
    markup,
  );
  await showsRow(inspector, `200 ${markup}`);

  await inspector.getByRole("button", { name: "Cut every connection" }).focus();
  for (const key of ["Tab", "End", "ArrowUp"]) await inspector.keyboard.press(key);
  await inspector.getByRole("heading", { name: "POST /say" }).waitFor();
  expect(await inspector.locator("#details pre").textContent()).toBe(markup);
  expect(await inspector.locator("#details dd").allTextContents()).toContain(markup);
  expect(await inspector.locator("img").count()).toBe(0);

  for (const [colorScheme, width] of [
    ["light", 1280],
    ["dark", 1280],
    ["light", 360],
    ["dark", 360],
  ]) {
    await inspector.emulateMedia({ colorScheme });
    await inspector.setViewportSize({ width, height: 720 });
    expect(await accessibilityProblems(inspector), `${colorScheme} ${width}`).toEqual([]);
    expect(await inspector.evaluate("document.documentElement.scrollWidth")).toBe(width);
  }
  await inspector.keyboard.press("Escape");
  await inspector.locator("#details").waitFor({ state: "hidden" });

  // The learner's page has the same origin, and still cannot read the inspector.
  const opening = tabs.waitForEvent("page");
  await page.evaluate("void (window.opened = open('/_wire'))");
  await (await opening).getByRole("heading", { name: "The wire" }).waitFor();
  expect(await page.evaluate("[opened.closed]")).toEqual([true]);
  expect(await page.evaluate("fetch('/_wire').then((reply) => reply.status)")).toBe(403);
});

test("a full diagram follows new rows, unless it is scrolled up or a row is chosen", async (context) => {
  const { url, inspector } = await serveBare(context);
  async function send(body: string, times: number) {
    for (let i = 0; i < times; i++)
      await (await fetch(`${url}/say`, { method: "POST", body })).text();
    await (await fetch(`${url}/say`, { method: "POST", body: `last ${body}` })).text();
    await showsRow(inspector, `200 last ${body}`);
    await frames();
  }
  const frames = () =>
    inspector.evaluate(
      "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))",
    );
  const diagram = inspector.locator("#diagram");
  const isAtEnd = () =>
    diagram.evaluate((it) => it.scrollHeight - it.scrollTop - it.clientHeight < 2);

  await send("filling", ROWS_LIMIT / 2);
  for (const body of ["one", "two"]) {
    await send(body, 2);
    expect(await isAtEnd()).toBe(true);
  }

  await inspector.getByRole("button", { name: "200 last two" }).click();
  await inspector.locator("#details").waitFor();
  await send("chosen", 3);
  expect(await isAtEnd()).toBe(false);
  await inspector.keyboard.press("Escape");
  await send("let go", 2);
  expect(await isAtEnd()).toBe(true);

  await diagram.evaluate((it) => it.scrollBy(0, -200));
  await frames();
  const read = inspector.getByRole("button", { name: "200 last two" });
  const before = await read.boundingBox();
  await send("scrolled", 3);
  expect(await read.boundingBox()).toEqual(before);
});
