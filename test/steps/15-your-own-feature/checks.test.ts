import { describe } from "vitest";
import { hasNoTypeErrors } from "../../../shared/checker/scenarios/any-step.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import * as page from "./scenarios/page.ts";
import { chatStarts } from "./scenarios/people.ts";
import * as storing from "./scenarios/storing.ts";
import * as telling from "./scenarios/telling.ts";

const test = checksOf(import.meta.filename, { pages: true, taskOf: { "migration-fails": 1 } });

const STORES = ["task 1", "task 2"];
const LISTS = [...STORES, "task 3"];
const RETRIES = [...LISTS, "task 5"];
const SHOWS = [...RETRIES, "task 6", "task 9"];
const SENDS = [...SHOWS, "task 4", "task 10"];

describe("basics", () => {
  test("starts and listens", chatStarts);
});

describe("task 1", () => {
  test("makes a table", storing.makesTable);
});

describe("task 2", () => {
  test("send-direct gives the stored message", { needs: ["task 1"] }, storing.storesAndGives);
});

describe("task 3", () => {
  test(
    "direct-messages gives each person their own, and no other",
    { needs: STORES },
    storing.listsOwn,
  );
  test("it gives the newest 100", { needs: LISTS }, storing.listsNewest);
});

describe("task 4", () => {
  test("send-direct refuses what cannot be sent", { needs: LISTS }, storing.refusesBadParams);
});

describe("task 5", () => {
  test("stores a retry once", { needs: LISTS }, storing.storesRetryOnce);
});

describe("task 6", () => {
  test(
    "tells every socket of two accounts, and no other",
    { needs: RETRIES },
    telling.tellsTwoAccounts,
  );
});

describe("task 7", () => {
  test("unread-direct counts what is not read", { needs: LISTS }, telling.countsUnread);
});

describe("task 8", () => {
  test("read-direct marks messages as read", { needs: [...LISTS, "task 7"] }, telling.marksAsRead);
});

describe("task 9", () => {
  test("the page shows the list, also after it was away", { needs: LISTS }, page.showsList);
});

describe("task 10", () => {
  test("the page shows a message that arrives", { needs: SHOWS }, page.showsWhatArrives);
});

describe("task 11", () => {
  test("the form sends, and keeps what is refused", { needs: SENDS }, page.sendsForm);
});

describe("task 12", () => {
  test(
    "a message whose reply was lost is stored once",
    { needs: [...SENDS, "task 11"] },
    page.retriesWithSameKey,
  );
});

describe("task 13", () => {
  test(
    "the unread count stays true in every tab",
    { needs: [...SHOWS, "task 7", "task 8", "task 10"] },
    page.showsCount,
  );
});

describe("advice", () => {
  test(
    "marks no message that the list left out",
    { needs: [...LISTS, "task 7", "task 8"] },
    telling.marksOnlyListed,
  );
  test("has no type errors", hasNoTypeErrors);
});
