// The same small pages show the same, and send the same, in the simulated browser and in Chromium.

import { join } from "node:path";
import request from "supertest";
import { expect, test } from "vitest";
import { Page } from "../../../shared/checker/page/page.ts";
import { openChromium } from "../../support/chromium.ts";
import { freePort } from "../../support/raw-wire.ts";
import { simulation } from "../../support/simulated.ts";
import { pages } from "./browsers/pages.js";
import { listen } from "./browsers/routes.js";

const checkOf = simulation();
const SIMULATED_PORTS = { OWN: 3000, OTHER: 4000, UNUSED: 5000 };

/** What a page shows and what its server has been sent, with a name for each port. */
async function story(shown: string, server: string, ports: Record<string, number>) {
  const named = (text: string): string =>
    Object.entries(ports).reduce(
      (all, [name, port]) => all.replace(new RegExp(`(:|%3A)${port}\\b`, "g"), `$1${name}`),
      text,
    );
  const sent = JSON.parse((await request(server).get("/log")).text);
  return { shown: named(shown).split("\n"), sent: sent.map(named) };
}

test("each page shows and sends the same in both browsers", async (context) => {
  const chromium = await openChromium(context);
  const real = await listen(0, 0, await freePort());
  context.onTestFinished(() => void real.close());
  const check = checkOf(join(import.meta.dirname, "browsers"));
  const app = await check.start();

  for (const name of Object.keys(pages)) {
    const path = `/page?${new URLSearchParams({ name })}`;
    const tab = await chromium.newPage();
    await tab.goto(`http://localhost:${real.ports.OWN}${path}`);
    const inChromium = await tab.getByText("The end").textContent();
    await tab.close();

    check.subject.pages.home.path = path;
    const page = await new Page(app, name).open("home");
    await app.until(async () => (await page.textOf("#shown"))?.includes("The end"));
    const simulated = await story(`${await page.textOf("#shown")}`, app.url, SIMULATED_PORTS);
    await page.close();

    expect(inChromium, name).not.toContain("The page threw");
    const server = `http://127.0.0.1:${real.ports.OWN}`;
    expect.soft(simulated, name).toEqual(await story(inChromium, server, real.ports));
  }
});
