// Compares the names that Chromium gives a page with those of the simulated browser.
import type { Browser } from "playwright-core";
import { api } from "../../../../shared/checker/browser/browser-host.ts";
import list from "../../../../shared/checker/browser/missing-apis.json" with { type: "json" };

/** A page on localhost is a secure one, which has more. */
const ADDRESS = "http://localhost/";
/** Every global, and the own names of each class, prototype and namespace. */
const ALL_NAMES = `(() => {
  const own = Object.getOwnPropertyNames;
  const all = { window: own(window).filter((name) => !name.startsWith("__")) };
  for (const name of all.window) {
    const { value } = Object.getOwnPropertyDescriptor(window, name);
    if (Object(value) !== value || value === window) continue;
    all[name] = own(value).filter((key) => !/^(length|name|prototype|arguments|caller)$/.test(key));
    if (value.prototype) all[name + ".prototype"] = own(value.prototype);
  }
  return all;
})()`;

type Names = Record<string, string[]>;

export const listed = (owner: string): string[] => Object(list.missing)[owner]?.split(" ") ?? [];

export async function namesInChromium(chromium: Browser): Promise<Names> {
  const tab = await chromium.newPage();
  await tab.route("**", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await tab.goto(ADDRESS);
  return tab.evaluate(ALL_NAMES);
}

/** The members of a class that is missing as a whole are left out. */
export async function missingOf(names: Names): Promise<Names> {
  // Encoded, since the simulated browser watches each missing name that a page's code has.
  const html = `<body><script>
    const names = JSON.parse(atob("${btoa(JSON.stringify(names))}"));
    const iterators = Object.getPrototypeOf(Object.getPrototypeOf([].keys()));
    for (const owner in names) {
      const object = owner === "Iterator.prototype"
        ? iterators
        : owner.split(".").reduce((parent, key) => parent?.[key], window);
      names[owner] = object ? names[owner].filter((key) => !(key in object)) : [];
    }
    document.body.textContent = JSON.stringify(names);</script>`;
  const where = { url: ADDRESS, port: 0, ports: [], isLenient: false };
  await api.prepare(1, { ...where, html, now: 0, name: "Ana", person: "Ana" });
  await api.run(1);
  const missing = JSON.parse(api.text(1));
  api.close(1);
  return missing;
}
