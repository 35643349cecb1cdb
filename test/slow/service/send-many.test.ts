// Lesson 12's way to get more than a page of messages.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { ROOT } from "../../../shared/checker/paths.ts";
import { findStep } from "../../../shared/checker/steps.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { postTo, runSolution } from "../../support/running-service.ts";
import { needsStep } from "../../support/tools.ts";

const step = findStep(12);
const [, script] = /npx tsx (\S+) 3000/.exec(starterOf(step)["README.md"]);
const sendMany = (port: string) =>
  promisify(execFile)(process.execPath, ["--import", "tsx", script, port], { cwd: ROOT });

test("sends 120 messages, each once, past a rate limit", { timeout: 120_000 }, async (context) => {
  await needsStep(context, step);
  const { url, child, exited } = await runSolution(step, { RATE_LIMIT: "40" });
  const { port } = new URL(url);
  const history = async (params) => JSON.parse((await postTo(`${url}/call/history`, params)).text);

  expect((await sendMany(port)).stdout).toContain("Done.");
  const newest = await history({});
  const earlier = await history({ before: newest.messages[0].position });
  expect([...earlier.messages, ...newest.messages].map(({ message }) => message)).toEqual(
    Array.from({ length: 120 }, (_, i) => `Message ${i + 1} of 120`),
  );

  child.kill("SIGKILL");
  await exited;
  await expect(sendMany(port)).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`No chat answers on port ${port}.`),
  });
});

test("refuses a port that is no number", async () => {
  await expect(sendMany("lobby")).rejects.toMatchObject({
    code: 2,
    stderr: expect.stringContaining("must be a number"),
  });
});
