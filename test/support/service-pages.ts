// One of part two's solutions, and people who have it open in Chromium.
import type { Page } from "playwright-core";
import { expect, type TestContext } from "vitest";
import { CallError, type ErrorCode } from "../../shared/chat/calls/call-error.ts";
import { findStep } from "../../shared/checker/steps.ts";
import { connected } from "./by-hand.ts";
import { openChromium } from "./chromium.ts";
import { runSolution } from "./running-service.ts";
import { PASSWORD, peopleAt } from "./signed-in.ts";
import { needsStep } from "./tools.ts";

export const SMALL_PHONE = { viewport: { width: 320, height: 568 } };

/** Expects a value to come. The limit is only for a hang. */
export const soon = (read: () => unknown) => expect.poll(read, { timeout: 20_000 });

export async function openService(
  context: TestContext,
  number: number,
  env = {},
  solution = findStep(number).solution,
) {
  const step = { ...findStep(number), solution };
  await needsStep(context, step);
  const [browser, { url }] = await Promise.all([
    openChromium(context),
    runSolution(step, { PASSWORD_COST: "1", RATE_LIMIT: "0", ...env }),
  ]);
  const errors: Error[] = [];
  context.onTestFinished(() => expect(errors).toEqual([]));

  /** Opens the page in a browser of its own, as a guest or as an `account` that exists. */
  async function open(path = "/", { account = "", ...options } = {}) {
    const tabs = await browser.newContext(options);
    tabs.setDefaultTimeout(20_000);
    tabs.on("weberror", (error) => errors.push(error.error()));
    const data = { name: account, password: PASSWORD };
    if (account) await tabs.request.post(`${url}/call/sign-in`, { data });
    const page: Page = await tabs.newPage();
    const line = await tapLine(page);
    await page.goto(url + path);
    await connected(page);
    if (account) await page.locator("#account").getByText(account).waitFor();
    return { page, line };
  }
  return { url, open, ...peopleAt(url) };
}

/** Stands between a page and its server, to hold or refuse the calls of a method. */
async function tapLine(page: Page) {
  const line = {
    /** What to do with each method's calls. Any other call goes through. */
    rules: {} as Record<string, ErrorCode | "hold">,
    /** Each lets one held call go on. */
    held: [] as (() => void)[],
    /** The method of every call that the page has made. */
    called: [] as string[],
  };
  await page.routeWebSocket(/./, (socket) => {
    const server = socket.connectToServer();
    socket.onMessage((frame) => {
      const { id, method } = JSON.parse(String(frame));
      const rule = line.rules[method];
      line.called.push(method);
      if (rule === undefined) server.send(frame);
      else if (rule === "hold") line.held.push(() => server.send(frame));
      else if (id !== undefined) {
        const error = new CallError(rule, `Refused: ${rule}.`).toReply();
        socket.send(JSON.stringify({ jsonrpc: "2.0", id, error }));
      }
    });
  });
  return line;
}

/** Ana owns private-club, and Ben is a member. */
export async function openClub(context: TestContext, number: number) {
  const service = await openService(context, number);
  const [ana, ben] = [await service.enter("Ana"), await service.enter("Ben")];
  const room = "private-club";
  await ana.post("create-room", { room });
  await ana.post("add-member", { room, name: "Ben" });
  const anaSays = async (message: string, where = room) =>
    (await ana.post("send-message", { user: "Ana", message, room: where })).body;
  const removeBen = () => ana.post("remove-member", { room, name: "Ben" });
  return { ...service, ana, ben, room, anaSays, removeBen };
}
