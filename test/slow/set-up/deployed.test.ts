import { expect, test } from "vitest";
import { connected, openTab, say } from "../../support/by-hand.ts";
import { accessibilityProblems, openChromium } from "../../support/chromium.ts";
import { deploy } from "../../support/deploy.ts";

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
    const { url } = await deploy(number);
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
    expect(
      await ben.evaluate("document.querySelector('#history').scrollWidth"),
    ).toBeLessThanOrEqual(320);
    for (const page of [ana, ben]) {
      expect(await page.getByRole("listitem").count()).toBe(2);
      expect(await accessibilityProblems(page)).toEqual([]);
      await page.close();
    }
  }
});
