import { expect, onTestFinished, test, vi } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { say, serveByHand, showsRow, speakDuringALoad } from "../../support/by-hand.ts";
import { openChromium } from "../../support/chromium.ts";
import { fetchThenConnect } from "../../support/history-gap.ts";
import { scratchFolder } from "../../support/programs.ts";
import { eventually } from "../../support/raw-wire.ts";

vi.stubEnv("PORT", "0").stubEnv("HOST", "");

test("the switches alone lose a message, and the diagram shows why", async (context) => {
  const tabs = await (await openChromium(context)).newContext();
  const { url, stop } = await serveByHand(scratchFolder(await fetchThenConnect()));
  onTestFinished(stop);
  const { inspector, speaker, late } = await speakDuringALoad(tabs, url);
  await say(speaker, "Ada", "and now?");
  await late.getByText("and now?").waitFor();
  expect(await late.getByRole("log").textContent()).not.toContain("anyone here?");

  await showsRow(inspector, /server to page 2:.*and now\?/);
  const rows = await inspector.locator("#rows .track").allTextContents();
  const order = [
    /page 2 to server: +GET \/messages/,
    /server to page 2: +200 \{/,
    /page 2 to server: held open socket/,
    /server to page 1:.*anyone here\?/,
    /You released the socket/,
    /server to page 2: +101 open/,
  ].map((pattern) => rows.findIndex((row) => pattern.test(row)));
  expect(order, rows.join("\n")).not.toContain(-1);
  expect(order, rows.join("\n")).toEqual(order.toSorted((a, b) => a - b));
  expect(rows.filter((row) => /to page 2:.*anyone here/.test(row))).toEqual([]);
});

test("the same switches lose nothing from the solution", async (context) => {
  const tabs = await (await openChromium(context)).newContext();
  const { url, stop } = await serveByHand(findStep("3").solution);
  onTestFinished(stop);
  const { late } = await speakDuringALoad(tabs, url);
  await eventually(async () => expect(await late.getByText("anyone here?").count()).toBe(1));
});
