// Makes docs/pictures/NAME.png from scripts/pictures/NAME.picture.ts: all of them, or those named.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { ROOT } from "../shared/checker/paths.ts";
import { leave } from "../shared/workbook/process/leave.ts";
import { onPath } from "../test/support/tools.ts";

const SIZE_LIMIT = 200_000;

const known = readdirSync(join(ROOT, "scripts", "pictures")).flatMap(
  (file) => /^(.+)\.picture\.ts$/.exec(file)?.[1] ?? [],
);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const executablePath =
  process.env.CHROMIUM || onPath("chromium", "chromium-browser", "google-chrome");
if (!executablePath || !names.every((name) => known.includes(name))) {
  console.error(`This needs Chromium, on PATH or in CHROMIUM. The pictures: ${known.join(", ")}.`);
  process.exit(2);
}

const args = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-lcd-text",
];
const browser = await chromium.launch({ executablePath, args });
let exitCode = 0;
try {
  mkdirSync(join(ROOT, "docs", "pictures"), { recursive: true });
  for (const name of names) {
    const png: Buffer = await (await import(`./pictures/${name}.picture.ts`)).default(browser);
    const size = `${Math.round(png.length / 1000)} kB`;
    if (png.length > SIZE_LIMIT) throw new Error(`${name}.png is ${size}. The limit is 200 kB.`);
    writeFileSync(join(ROOT, "docs", "pictures", `${name}.png`), png);
    console.log(`docs/pictures/${name}.png, ${size}`);
  }
} catch (error) {
  console.error(error);
  exitCode = 1;
}
await browser.close();
await leave(exitCode);
