// The sample in the manual is what the command really prints, for a small chat with two faults.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { readText } from "../shared/chat/text-file.ts";
import { ROOT } from "../shared/checker/paths.ts";
import { readFiles, writeFiles } from "../shared/checker/subject/folder.ts";

export const MANUAL_FILE = join(ROOT, "docs", "reviewing.md");

const SAMPLE = /(?<=writes this sample\. -->\n\n```text\n)[\s\S]*?(?=```\n)/;
const FAULTS = [
  ["public/wall.js", "item.textContent", "item.innerHTML"],
  ["index.js", 'typeof note !== "string" || !note.trim()', "!note"],
];

/** A post's reply and a held poll's come on two connections, so a diagram may have either first. */
const withRowsSorted = (review: string): string =>
  review.replace(/(^ +│.*\n)+/gm, (rows) => rows.split("\n").sort().join("\n"));

export function manualWithSample(): string {
  const files = readFiles(join(ROOT, "test", "apps", "no-names"));
  for (const [name, right, wrong] of FAULTS) files[name] = files[name].replace(right, wrong);
  const folder = join(ROOT, ".scratch", `sample-${process.pid}`);
  writeFiles(join(folder, "their-chat"), files);
  const args = [join(ROOT, "shared", "workbook", "launch.js"), "review", "their-chat"];
  const env = { ...process.env, INIT_CWD: folder };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: "utf8" });
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  if (status !== 1) throw new Error(`The sample's review should fail.\n${stdout}${stderr}`);
  return readText(MANUAL_FILE).replace(SAMPLE, (old) =>
    withRowsSorted(old) === withRowsSorted(stdout) ? old : stdout,
  );
}
