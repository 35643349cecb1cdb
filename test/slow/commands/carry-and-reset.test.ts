import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findStep } from "../../../shared/checker/steps.ts";
import { readFiles, writeFiles } from "../../../shared/checker/subject/folder.ts";
import { starterOf } from "../../../shared/workbook/work/starters.ts";
import { copyWorkbook, run } from "../../support/workbook-copy.ts";

test("carry refuses a server that does not start, and carries one that was renamed", async () => {
  const root = copyWorkbook();
  const [six, seven] = [6, 7].map((number) => join(root, "steps", findStep(number).name));
  writeFiles(seven, { "ANSWERS.md": "mine" });
  writeFiles(six, { "server.ts": "const = ;" });
  const before = readFiles(seven);
  const refused = await run(root, ["carry", "7"]);
  expect([refused.code, readFiles(seven)]).toEqual([2, before]);
  expect(refused.stderr).toContain("does not start");

  rmSync(join(six, "server.ts"));
  const app = Buffer.from(`\ufeff${readFiles(findStep(6).solution)["server.ts"]}`);
  writeFileSync(join(six, "app.ts"), app);
  const { code, stdout } = await run(root, ["carry", "7"]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/TODO 1, in server.ts:\n.*parser[\s\S]*TODO 3, in curl.sh/);
  expect(readFiles(join(root, /Backup: (.*)/.exec(stdout)[1]))).toEqual(before);
  expect(readFileSync(join(seven, "app.ts"))).toEqual(app);
  expect(readFiles(seven)).toMatchObject({ "ANSWERS.md": "mine", "curl.sh": before["curl.sh"] });
  const { checks } = JSON.parse((await run(root, ["test", "7", "--json"])).stdout);
  expect(checks[0].status).toBe("passed");
});

test("reset brings back a deleted folder, and changes nothing if it cannot back up", async () => {
  const root = copyWorkbook();
  const step = findStep(6);
  const folder = join(root, "steps", step.name);
  rmSync(folder, { recursive: true });
  expect((await run(root, ["reset", "6"])).stdout).toContain("README.md, is missing");
  expect(readFiles(folder)).toEqual({ ...starterOf(step), "README.md": undefined });

  writeFiles(root, { ".workbook/backups": "in the way", [`steps/${step.name}/server.ts`]: "mine" });
  const { code, stderr } = await run(root, ["reset", "6"]);
  expect([code, readFiles(folder)["server.ts"]]).toEqual([2, "mine"]);
  expect(stderr).toMatch(/^A file stands where a folder should be.*\n.*backups\nGive it .*\n$/);
});
