// In a file of its own, since the simulated browser takes over this process's `http.request`.
import { expect, test } from "vitest";
import list from "../../../shared/checker/browser/missing-apis.json" with { type: "json" };
import { openChromium } from "../../support/chromium.ts";
import { listed, missingOf, namesInChromium } from "./browsers/names.ts";

test("all that Chromium has and the simulated browser lacks is listed", async (context) => {
  const chromium = await openChromium(context);
  const missing = await missingOf(await namesInChromium(chromium));
  // Node 20 lacks some classes as a whole, and each later Node has a different part of them.
  const classes = Object.entries(missing).filter(
    ([owner]) => !listed("window").includes(owner.split(".")[0]),
  );
  const unlisted = classes.flatMap(([owner, names]) =>
    names.filter((name) => !listed(owner).includes(name)).map((name) => `${owner}.${name}`),
  );
  expect(missing.window).toContain("Worker");
  // Each release of Chromium adds a few names, which no beginner meets for years.
  const allowed = chromium.version() === list.chromium ? 0 : 300;
  expect(unlisted.length, `Run npm run missing-apis: ${unlisted}`).toBeLessThanOrEqual(allowed);
});
