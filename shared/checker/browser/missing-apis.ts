// Sees a page use something that Chromium has and the simulated browser lacks.
// `npm run missing-apis` renews the list. To test for such a thing is not to use it.
import type { DOMWindow } from "jsdom";
import list from "./missing-apis.json" with { type: "json" };
import { codeAround } from "./script-runner.ts";

type Thrown = { message: string; stack: string };

const ownersByName = new Map<string, string[]>();
for (const [owner, names] of Object.entries(list.missing)) {
  for (const name of names.split(" ")) {
    ownersByName.set(name, [...(ownersByName.get(name) ?? []), owner]);
  }
}

/** No getter can answer these tests as a browser without the name would. */
const TESTED = /["'`](\w+)["'`]\s*in\b|\bhas(?:Own|OwnProperty)?\([\w.,\s]*["'`](\w+)/g;
const NOT_THERE = /^\w+Error: (.*) is not (?:defined|a function|a constructor|iterable)/;
const NO_OBJECT = /^TypeError: Cannot \w+ properties of undefined \(\w+ '(\w+)'\)/;
/** Node's own classes, such as `Response`, still have the getters of an earlier page. */
const getters = new WeakSet<object>();

/** The listed names that a page's code has. Only those are watched, so opening it stays quick. */
export interface Mentions {
  names: string[];
  tested: Set<string>;
}

export function mentionsIn(code: string): Mentions {
  const names = [...new Set(code.match(/[\w$]+/g))].filter((name) => ownersByName.has(name));
  const tested = new Set([...code.matchAll(TESTED)].map(([, one, other]) => one ?? other));
  return { names, tested };
}

function objectAt(window: DOMWindow, owner: string): object | undefined {
  // Node 20 has this prototype, and no name for it.
  if (owner === "Iterator.prototype") {
    return Object.getPrototypeOf(Object.getPrototypeOf(new window.Array().values()));
  }
  if (owner === "window") return window;
  const [global, part] = owner.split(".");
  const value = Object.getOwnPropertyDescriptor(window, global)?.value;
  return part ? value?.[part] : value;
}

/** Gives a function that names the first API which the page has needed, given its errors so far. */
export function watchMissingApis(window: DOMWindow, { names, tested }: Mentions) {
  let used: string | undefined;
  /** An API that may only have been tested for, by its own name and that of a variable it was put in. */
  const read = new Map<string, string>();

  function watch(object: object, name: string, api: string): void {
    function get(): undefined {
      if (used) return;
      const trace = { stack: "" };
      Error.captureStackTrace(trace, get);
      const [before, after, isPackages] = codeAround(trace.stack.split("\n")[1] ?? "", name);
      const isUsed =
        /^\s*[(.[]/.test(after) || /\b(new|extends|instanceof)\s+[\w$.]*$/.test(before);
      // A package that comes with a page's code tests for what it uses, often far from the use.
      if (isUsed && !isPackages) used = api;
      const variable = /([\w$]{2,})\s*=[\w$.|? ]*$/.exec(before)?.[1];
      for (const each of [name, variable ?? name]) read.set(each, api);
    }
    function set(this: object, value: unknown): void {
      // On an element it would have had an effect. Anywhere else, the page supplies its own.
      if (this instanceof window.Element) used ??= api;
      const own = { value, writable: true, enumerable: true, configurable: true };
      Object.defineProperty(object === window ? window : this, name, own);
    }
    getters.add(get);
    Object.defineProperty(object, name, { get, set, configurable: true });
  }

  for (const name of names) {
    for (const owner of ownersByName.get(name) ?? []) {
      const object = objectAt(window, owner);
      if (!object) continue;
      // A newer Node has more of JavaScript.
      const isStale = getters.has(Object.getOwnPropertyDescriptor(object, name)?.get ?? {});
      if (name in object && !isStale) continue;
      const api = `${owner.replace(".prototype", "")}.${name}`
        .replace(/^window\./, "")
        .replace(/^(Navigator|Document|Performance|Crypto)\./, (start) => start.toLowerCase());
      // jsdom's selectors test for `document.all` too.
      if (tested.has(name) || api === "document.all") read.set(name, api);
      else watch(object, name, api);
    }
  }

  function shownBy({ message, stack }: Thrown): string | undefined {
    if (message.includes("dynamic import callback")) {
      return "import() in a plain script, or with a computed address";
    }
    const member = NO_OBJECT.exec(message)?.[1];
    if (member) {
      const [before] = codeAround(stack.split("\n")[1] ?? "", member);
      return read.get(/([\w$]+)\s*\.$/.exec(before)?.[1] ?? "");
    }
    const name = /([\w$]+)\)?$/.exec(NOT_THERE.exec(message)?.[1] ?? "")?.[1] ?? "";
    // A script that the page adds later has not been searched for names.
    const isGlobal = /is not defined/.test(message) && ownersByName.get(name)?.includes("window");
    return read.get(name) ?? (isGlobal ? name : /Not implemented: (.*)/.exec(message)?.[1]);
  }

  return (errors: Thrown[]): string | undefined => used ?? errors.map(shownBy).find(Boolean);
}
