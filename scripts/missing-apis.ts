// Renews the list of what Chromium has and the simulated browser lacks.
import { writeFileSync } from "node:fs";
import { chromium } from "playwright-core";
import { listed, missingOf, namesInChromium } from "../test/slow/checker/browsers/names.ts";
import { onPath } from "../test/support/tools.ts";

const LIST = new URL("../shared/checker/browser/missing-apis.json", import.meta.url);

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM || onPath("chromium"),
});
const names = await namesInChromium(browser).finally(() => browser.close());
const lacked = await missingOf(names);
const missing = Object.keys(names)
  .sort()
  .flatMap((owner) => {
    // What is listed stays, since an older Node than this one may lack it.
    const known = new Set([...lacked[owner], ...listed(owner)]);
    const kept = names[owner].filter((name) => known.has(name)).sort();
    return kept.length > 0 ? [[owner, kept.join(" ")]] : [];
  });
const list = { chromium: browser.version(), missing: Object.fromEntries(missing) };
writeFileSync(LIST, `${JSON.stringify(list, null, 2)}\n`);
