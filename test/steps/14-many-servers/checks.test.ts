import { describe } from "vitest";
import { hasNoTypeErrors } from "../../../shared/checker/scenarios/any-step.ts";
import { filesLoad, trialsOf } from "../../../shared/checker/scenarios/trials/trials-of.ts";
import { checksOf } from "../../../shared/workbook/checks-of.ts";
import type { Trials } from "./scenarios/harness.ts";
import { sharesTheChat } from "./scenarios/whole-server.ts";

const test = checksOf(import.meta.filename);
const { listener } = trialsOf<Trials>(import.meta.url);
const { notify, positions, lock } = trialsOf<Trials>(import.meta.url, async (check) => ({
  DATABASE_URL: (await check.schema("the pieces")).url,
}));

describe("basics", () => {
  test("your three files load", filesLoad(import.meta.url));
});

describe("signals", () => {
  const LISTENS = "keepListening listens, and catches up, each time that it connects";

  describe("task 1", () => {
    test(
      "notify sends its text, whatever that is, if the transaction commits",
      notify.sendsAtCommit,
    );
  });

  describe("task 2", () => {
    test("keepListening connects, listens, and then catches up", listener.listensOnce);
  });

  describe("task 3", () => {
    test(LISTENS, { needs: ["task 2"] }, listener.listensAndCatchesUp);
    test(
      "keepListening outlasts a database that is down, and pauses between tries",
      { needs: ["task 2", LISTENS] },
      listener.outlastsOutage,
    );
  });
});

describe("task 4", () => {
  test(
    "nextPosition waits until the last position's transaction has ended",
    positions.followCommits,
  );
});

describe("the lock", () => {
  const ONE = "has one holder at a time, and a higher token for each";
  const RACE = "goes to one of two servers that try at the same moment";
  const RELEASE = "is released by its holder, and by nobody else";

  describe("task 5", () => {
    test(ONE, lock.hasOneHolder);
    test(RACE, { needs: [ONE] }, lock.goesToOneOfTwo);
    test("counts its time on the database's clock", { needs: [ONE] }, lock.usesDatabaseClock);
    test(
      "has one holder when another server comes between two statements",
      { needs: [ONE, RACE] },
      lock.survivesInterruption,
    );
  });

  describe("task 6", () => {
    test(
      "shuts out a holder that has been replaced",
      { needs: [ONE, RACE] },
      lock.shutsOutReplaced,
    );
  });

  describe("task 7", () => {
    test(RELEASE, { needs: [ONE] }, lock.isReleasedByHolder);
    test(
      "stays with a server that takes it in the middle of a release",
      { needs: [ONE, RACE, RELEASE] },
      lock.survivesLateRelease,
    );
  });
});

describe("the whole server", () => {
  test(
    "shares the chat with another server, also after the database was away",
    { needs: "all above" },
    sharesTheChat,
  );
});

describe("advice", () => {
  test("pauses for PAUSE_MS each time", { needs: ["signals"] }, listener.pausesEvenly);
  test(
    "does not connect if the server stops during the pause",
    { needs: ["signals"] },
    listener.stopsDuringPause,
  );
  test(
    "lets a slow holder go on while nobody has taken its lock",
    { needs: ["the lock"] },
    lock.letsSlowHolderGoOn,
  );
  test(
    "starts a lock's time after the wait for it",
    { needs: ["the lock"] },
    lock.startsTimeAfterWait,
  );
  test("has no type errors", hasNoTypeErrors);
});
