import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { openTab } from "../../support/by-hand.ts";
import { openChromium } from "../../support/chromium.ts";
import { connectTo, runSolution, until } from "../../support/running-service.ts";
import { guards, serveInProcess } from "../../support/service-in-process.ts";

function seeded(seed: number): () => number {
  return () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
}

/** A port that leads to `url`. Once `isBad`, it now and then breaks in a frame, or goes silent. */
async function lineTo(url: string, random: () => number) {
  const line = { url, isBad: false, faults: { "to the server": 0, "to the page": 0, silent: 0 } };
  const relay = createServer({ noDelay: true }, (page) => {
    const server = connect({ host: "127.0.0.1", port: Number(new URL(url).port), noDelay: true });
    let isDead = false;
    for (const [from, to, direction] of [
      [page, server, "to the server"],
      [server, page, "to the page"],
    ] as const) {
      from.on("error", () => {}).on("close", () => to.destroySoon());
      from.on("data", (bytes) => {
        if (isDead) return;
        const luck = line.isBad ? random() : 1;
        if (luck > 0.025) return void to.write(bytes);
        isDead = true;
        line.faults[luck < 0.004 ? "silent" : direction]++;
        if (luck < 0.004) return;
        to.write(bytes.subarray(0, Math.floor(random() * bytes.length)));
        from.destroy();
      });
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void relay.close());
  return Object.assign(line, { url: `http://127.0.0.1:${relay.address().port}` });
}

/** Runs in the page, which would otherwise spend most of the test waiting. */
function speedUpTheClock(speed: number): void {
  for (const name of ["setTimeout", "setInterval"]) {
    const real = window[name];
    window[name] = (run, ms = 0) => real(run, ms / speed);
  }
  const [now, began] = [Date.now, Date.now()];
  Date.now = () => began + (now() - began) * speed;
}

/** Runs in the page. */
async function typeAll(texts: string[]): Promise<void> {
  // Drawing a thousand rows again for each new one would take most of the time.
  document.querySelector("main").style.display = "none";
  document.querySelector("#user").value = "Guest";
  for (const text of texts) {
    document.querySelector("#message").value = text;
    document.querySelector("#composer").requestSubmit();
    await new Promise((resolve) => setTimeout(resolve, 1000));
  }
}

// The seed fixes the faults' dice. Which bytes they hit still depends on timing.
test("every page has each of 1,000 messages once, in one order, over lines that break", async (context) => {
  const browser = await openChromium(context);
  const { url } = await runSolution(findStep(9));
  const line = await lineTo(url, seeded(Number(process.env.SEED ?? 20_240_229)));
  const names = ["Ana", "Ben", "Cleo", "Dev"];
  const pages = await Promise.all(
    names.map(async () => {
      const tabs = await browser.newContext();
      await tabs.addInitScript(speedUpTheClock, 25);
      return openTab(tabs, `${line.url}/websocket`);
    }),
  );

  line.isBad = true;
  const sent = names.map((name) => Array.from({ length: 250 }, (_, i) => `${name} ${i}`));
  await Promise.all(pages.map((page, n) => page.evaluate(typeAll, sent[n])));
  const isDone = "!outbox.hasChildNodes() && messages.childElementCount >= 1000";
  for (const page of pages)
    await page.waitForFunction(isDone, null, { polling: 5000, timeout: 90_000 });

  const { messages } = await (await fetch(`${url}/messages`)).json();
  const stored = messages.map(({ message }) => message);
  expect(names.map((name) => stored.filter((text) => text.startsWith(name)))).toEqual(sent);
  for (const page of pages) {
    const shown = await page.$$eval("#messages .text", (all) => all.map((p) => p.textContent));
    expect(shown).toEqual(stored);
  }
  expect(Math.min(...Object.values(line.faults))).toBeGreaterThan(0);
  process.stdout.write(`Faults: ${JSON.stringify(line.faults)}\n`);
});

test("a client that never reads is cut off, and the others are served", async () => {
  const { url, service } = await serveInProcess({ features: [guards], env: { RATE_LIMIT: "0" } });
  const [deaf, ana, ben] = [await connectTo(url), await connectTo(url), await connectTo(url)];
  const [held] = service.connections;
  deaf.connection.socket.pause();

  const message = { user: "Ana", message: "x".repeat(1000) };
  let [mostHeld, cutAfter] = [0, 0];
  for (let sent = 100; sent <= 30_000; sent += 100) {
    for (let i = 0; i < 100; i++) ana.send({ command: "send-message", message });
    await until(() => [ana, ben].every(({ frames }) => frames.at(-1)?.message?.position === sent));
    if (held.isOpen) mostHeld = Math.max(mostHeld, held.webSocket.socket.writableLength);
    else cutAfter ||= sent;
  }

  expect(cutAfter).toBeGreaterThan(0);
  expect(mostHeld).toBeLessThan(1.01 * 2 ** 20);
  expect([service.connections.size, ben.frames.length]).toEqual([2, 30_001]);
  process.stdout.write(`Cut after ${cutAfter} messages, with at most ${mostHeld} bytes held.\n`);
});

test("a client that pings and never reads is cut off too", async () => {
  const { url, service } = await serveInProcess({ features: [guards] });
  const { connection } = await connectTo(url);
  connection.socket.pause();
  let pings = 0;
  for (; service.connections.size > 0 && pings < 300_000; pings += 1000) {
    for (let i = 0; i < 1000; i++) connection.ping(Buffer.alloc(125));
    await new Promise((resolve) => setTimeout(resolve, 1));
  }

  expect(pings).toBeLessThan(300_000);
});
