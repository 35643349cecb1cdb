// Follows docs/given-code.md in Chromium: its files, its commands, and then its changes for CORS.
import { execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import express from "express";
import { expect, onTestFinished, test } from "vitest";
import { readText } from "../../../shared/chat/text-file.ts";
import { ROOT } from "../../../shared/checker/paths.ts";
import { writeFiles } from "../../../shared/checker/subject/folder.ts";
import { openChromium } from "../../support/chromium.ts";
import { scratchFolder } from "../../support/programs.ts";

const manual = readText(join(ROOT, "docs", "given-code.md"));
// The packages of its first block are the workbook's too, so nothing is installed.
const [, html, page, bundle, server, start, farServer, cors] = [
  ...manual.matchAll(/^```\w+\n(.*?)\n^```/gms),
].map(([, code]) => code);

async function listening(app) {
  const listener = app.listen(0, "127.0.0.1");
  onTestFinished(() => void listener.close());
  await once(listener, "listening");
  return { listener, origin: `http://127.0.0.1:${listener.address().port}` };
}

/** Builds and starts the example, with its two files as `change` makes them for its own origin. */
async function serve(cwd: string, change = (_origin: string) => ({})): Promise<string> {
  const { listener, origin } = await listening(express());
  await once(listener.close(), "close");
  const files = { "public/index.html": html, "page.ts": page, "server.ts": server };
  writeFiles(cwd, { ...files, ...change(origin) });
  execSync(bundle, { cwd, stdio: "pipe" });
  const env = { ...process.env, PORT: new URL(origin).port };
  const child = spawn(process.execPath, start.split(" ").slice(1), { cwd, env });
  onTestFinished(async () => void (child.kill() && (await once(child, "exit"))));
  await once(child.stdout, "data");
  return origin;
}

async function expectToKeepANote(tab, address: string): Promise<void> {
  await tab.goto(address, { waitUntil: "networkidle" });
  await tab.getByLabel("Note").fill("<b>Zoë</b>");
  await tab.getByRole("button", { name: "Send" }).click();
  await tab.getByRole("listitem").waitFor();
  await tab.reload();
  expect(await tab.getByRole("listitem").textContent()).toBe("<b>Zoë</b>");
}

test("the server serves its own page, and not its own code", async (context) => {
  const tab = await (await openChromium(context)).newPage();
  const origin = await serve(scratchFolder());

  await expectToKeepANote(tab, origin);
  expect((await fetch(`${origin}/server.ts`)).status).toBe(404);
});

test("a page apart works from the origin that the server names, and no other", async (context) => {
  const [tab, folder] = [await (await openChromium(context)).newPage(), scratchFolder()];
  const host = () =>
    listening(express().use(express.static(join(folder, "public"), { dotfiles: "allow" })));
  const [named, other] = [await host(), await host()];
  await serve(folder, (origin) => ({
    "page.ts": page.replace(/.*/, farServer.replace("https://server.example.com", origin)),
    "server.ts": server.replace(
      "const app = express();",
      `$&\n${cors.replace("https://page.example.com", named.origin)}`,
    ),
  }));

  await expectToKeepANote(tab, named.origin);
  const blocked = tab.waitForEvent("console", (line) => line.text().includes("blocked by CORS"));
  await Promise.all([blocked, tab.goto(other.origin)]);
  expect(await tab.getByRole("listitem").count()).toBe(0);
});
