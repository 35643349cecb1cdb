import { expect, test } from "vitest";
import { api } from "../../../shared/checker/browser/browser-host.ts";

let id = 0;

async function visit(script: string, person = "Ana") {
  const html = `<body><p></p><script>${script}</script>`;
  const where = { url: "http://localhost/", port: 0, ports: [], isLenient: false };
  await api.prepare(++id, { ...where, html, now: 0, name: person, person });
  await api.run(id);
  const seen = { ...api.observe(id), text: api.text(id) };
  api.close(id);
  return seen;
}

test.each([
  ['new Worker("a.js")', "Worker"],
  ['navigator.serviceWorker.register("a.js")', "navigator.serviceWorker"],
  ["try { document.body.showPopover(); } catch {}", "HTMLElement.showPopover"],
  ["try {\n  new BroadcastChannel(1);\n} catch {}", "BroadcastChannel"],
  ["const Sound = window.AudioContext || window.oldName; new Sound()", "AudioContext"],
  ["new (window.oldName || window.AudioContext)()", "AudioContext"],
  ["const { clipboard } = navigator; clipboard.writeText(1)", "navigator.clipboard"],
  ['"locks" in navigator; navigator.locks.request()', "navigator.locks"],
  ["document.body.contentEditable = true", "HTMLElement.contentEditable"],
])("%s needs %s", async (script, name) => {
  expect((await visit(script)).missingApi).toBe(name);
});

test.each([
  'if ("serviceWorker" in navigator) navigator.serviceWorker.register("a.js");',
  'if (typeof Worker !== "undefined") new Worker("a.js");',
  "if (window.Worker) new Worker(1);",
  "navigator.clipboard?.writeText(1); navigator.vibrate?.(1);",
  "navigator.vibrate && navigator.vibrate(1);",
  "window.Worker ??= class {}; new Worker();",
  "var scheduler = { run() {} }; scheduler.run();",
])("%s goes on, and a mistake after it is the page's own", async (script) => {
  const { missingApi, errors } = await visit(`${script} document.nothing.length`);
  expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("'length'")]);
  expect(missingApi).toBeUndefined();
});

test.each(["new Wroker()", "document.body.apend(1)", "({}).map(1)", '"a".showPopover()'])(
  "%s fails in Chromium too",
  async (script) => {
    expect(await visit(script)).toMatchObject({ errors: [{}], missingApi: undefined });
  },
);

test("what is stored lasts to the same person's next page, and reaches nobody else", async () => {
  const script = `for (const area of [localStorage, sessionStorage]) {
    area.setItem("key", (area.getItem("key") ?? "") + "x");
    document.body.append(area.key(0), area.getItem("key"));
  }`;
  const texts: string[] = [];
  for (const person of ["Cleo", "Dee", "Cleo"]) texts.push((await visit(script, person)).text);
  expect(texts).toEqual(["keyxkeyx", "keyxkeyx", "keyxxkeyxx"]);
});
