import { describe } from "vitest";
import { hasNoTypeErrors } from "../../../shared/checker/scenarios/any-step.ts";
import { startsForSockets } from "../../../shared/checker/scenarios/chat/handshake.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import * as hello from "./scenarios/hello.ts";

const test = checksOf(import.meta.filename, { pages: true });

describe("basics", () => {
  test("starts and listens", startsForSockets);
  describe("task 1", () => {
    test("has a WebSocketServer on the page's port", hello.isAttached);
  });
  describe("task 2", () => {
    test("accepts a WebSocket at /", hello.acceptsSocket);
    test('sends "Hello" on the new socket', hello.greetsEverySocket);
  });
  describe("task 3", () => {
    test("the page opens a socket", hello.pageConnects);
  });
});

describe("task 4", () => {
  test("the page shows whatever arrives", hello.showsWhatArrives);
});

describe("advice", () => {
  test(
    "the page shows what arrives as text, never as HTML",
    { needs: ["task 4"] },
    hello.showsItAsText,
  );
  test("the page finds its server at any address", hello.findsItsServer);
  test("the page has no error in its console", { needs: ["task 4"] }, hello.hasNoError);
  test("has no type errors", hasNoTypeErrors);
});
