// Each solution is started as it would be deployed, with no workbook around it.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { connected, openTab, say } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { deploy } from "../../support/deploy.ts";
import { needs, onPath } from "../../support/tools.ts";

const rowOf = (page, text) => page.getByRole("listitem").filter({ hasText: text });

test("step 1 says Hello, and each chat works between two real pages", async (context) => {
  const browser = await openChromium(context);
  const wide = await browser.newContext({ colorScheme: "light" });
  const phone = await browser.newContext({
    colorScheme: "dark",
    viewport: { width: 320, height: 640 },
  });

  const hello = await openTab(wide, (await deploy(1)).url);
  await hello.getByText("Hello", { exact: true }).waitFor();
  expect(await accessibilityProblems(hello)).toEqual([]);

  for (const number of [2, 3, 4, 5]) {
    const { url, start, stop } = await deploy(number);
    const [ana, ben] = [await openTab(wide, `${url}/polling`), await openTab(phone, url)];
    expect(ben.url()).toBe(`${url}/${number === 2 ? "polling" : "websocket"}`);
    await Promise.all([connected(ana), connected(ben), ben.getByText("No messages yet").waitFor()]);

    const markup = `<img src=x> Zoë 👍 ${"long".repeat(30)}`;
    await say(ana, "Ana", markup);
    await rowOf(ben, markup).waitFor();
    await ben.getByLabel("Name").fill("Ben");
    for (const key of ["Tab", "H", "i", "!", "Enter"]) await ben.keyboard.press(key);
    await rowOf(ana, "Hi!").waitFor();

    if (number >= 4) {
      await rowOf(ana, "Hi!").getByRole("button", { name: "Like", exact: true }).click();
      await rowOf(ben, "Hi!").getByRole("button", { name: "Dislike" }).press("Enter");
      for (const [page, label] of [
        [ben, "Likes"],
        [ana, "Dislikes"],
      ]) {
        await rowOf(page, "Hi!")
          .getByLabel(label, { exact: true })
          .filter({ hasText: "1" })
          .waitFor();
      }
    }
    if (number === 4) {
      await stop();
      await ben.getByText("Offline").waitFor();
      await ben.getByLabel("Message", { exact: true }).fill("Still there?");
      await ben.keyboard.press("Enter");
      await ben.getByRole("alert").getByText("did not answer").waitFor();
      expect(await accessibilityProblems(ben)).toEqual([]);
      await start();
      await ben.getByRole("button", { name: "Send" }).click();
      for (const page of [ana, ben]) await rowOf(page, "Still there?").waitFor();
    }

    expect(
      await ben.evaluate("document.querySelector('#history').scrollWidth"),
    ).toBeLessThanOrEqual(320);
    for (const page of [ana, ben]) {
      expect(await page.getByRole("listitem").count()).toBe(number === 4 ? 1 : 2);
      expect(await accessibilityProblems(page)).toEqual([]);
      await page.close();
    }
  }
});

test("real curl gets step 6's three replies, byte for byte", async (context) => {
  const curl = needs(context, onPath("curl"), "the test with real curl. It needs curl on PATH.");
  const { url } = await deploy(6);
  const ask = (body, ...more) =>
    `${execFileSync(curl, ["-s", "--noproxy", "*", "-X", "POST", "--data", body, ...more, url])}`;
  const about = "You have requested information about";

  expect(ask('["Birds", "Bats", "Lizards", "Bees"]', "-H", "X-Username: Ahmed")).toBe(
    `You are authenticated as Ahmed.\n\n${about} 4 subjects: Birds, Bats, Lizards, Bees.\n`,
  );
  expect(ask('["Bees"]')).toBe(`You are not authenticated.\n\n${about} 1 subject: Bees.\n`);
  expect(ask("[]")).toBe(`You are not authenticated.\n\n${about} 0 subjects.\n`);
});
