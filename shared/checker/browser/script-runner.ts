// Runs a page's scripts. Each is compiled once, however many pages run it.
import { Script } from "node:vm";
import { type DOMWindow, type FetchOptions, ResourceLoader } from "jsdom";
import type { PageScript } from "./bundle.ts";
import type { ScriptLoader } from "./script-loader.ts";
import { contextOf } from "./window-internals.ts";

const NEAR = 100;
const known: (PageScript & { compiled?: Script })[] = [];

/** Script N is `page-script-N.js` in a stack trace. */
export function numberOf(script: PageScript): number {
  const { code, sourceMap, source } = script;
  const number = known.findIndex(
    (each) =>
      each.code === code &&
      each.sourceMap === sourceMap &&
      each.source?.address === source?.address,
  );
  return number >= 0 ? number : known.push({ ...script }) - 1;
}

/** What leads from a script's lines back to the learner's. */
export function originOf(number: number): Pick<PageScript, "sourceMap" | "source" | "madeIn"> {
  const { sourceMap, source, madeIn } = known[number];
  return { sourceMap, source, madeIn };
}

export const codeOf = (number: number): string => known[number].code;

/** The code before and after `name`, where a line of a stack trace has it. Empty if that is unknown. */
export function codeAround(
  frame: string,
  name: string,
): [before: string, after: string, isPackages?: boolean] {
  const [, number, line, column] = /page-script-(\d+)\.js:(\d+):(\d+)/.exec(frame) ?? [];
  if (!number) return ["", ""];
  const code = codeOf(Number(number));
  let start = 0;
  for (let i = 1; i < Number(line); i++) start = code.indexOf("\n", start) + 1;
  // The place may be the start of the statement.
  const word = new RegExp(`\\b${name}\\b`, "g");
  word.lastIndex = start + Number(column) - 1;
  const at = word.exec(code)?.index;
  if (at === undefined) return ["", ""];
  return [
    code.slice(Math.max(0, at - NEAR), at),
    code.slice(word.lastIndex, word.lastIndex + NEAR),
    // esbuild begins each file of a bundle with its name.
    /^\n\/\/ \S*node_modules\//.test(code.slice(code.lastIndexOf("\n// ", at))),
  ];
}

/** jsdom runs only an inline script where it stands, before the markup below it is there. */
export const tagFor = (number: number, isDeferred: boolean): string =>
  isDeferred
    ? `<script defer src="deferred:${number}"></script>`
    : `<script>__runScript(${number})</script>`;

function run(number: number, window: DOMWindow): void {
  const script = known[number];
  script.compiled ??= new Script(script.code, { filename: `page-script-${number}.js` });
  script.compiled.runInContext(contextOf(window), { displayErrors: false });
}

export function supplyScripts(window: DOMWindow): void {
  Object.defineProperty(window, "__runScript", { value: (number: number) => run(number, window) });
}

/** Gives jsdom the deferred scripts, and runs those that the page adds. It fetches nothing else. */
export function resourcesFrom(
  loader: ScriptLoader,
  onError: (thrown: unknown) => void,
): ResourceLoader {
  // Not through jsdom, which would send `load` twice if the page adds a script when it gets that.
  async function runAdded(address: URL, element: Element): Promise<void> {
    const window = element.ownerDocument.defaultView as unknown as DOMWindow;
    const number = numberOf(await loader.classic({ address }));
    // A closed page runs no more code.
    if (!window.document) return;
    run(number, window);
    element.dispatchEvent(new window.Event("load"));
  }

  function fetch(url: string, { element }: FetchOptions) {
    const address = new URL(url);
    if (address.protocol === "deferred:") {
      const code = Buffer.from(`__runScript(${address.pathname})`);
      return Object.assign(Promise.resolve(code), { abort() {} });
    }
    if (element?.localName === "script") runAdded(address, element).catch(onError);
    return null;
  }
  return Object.assign(new ResourceLoader(), { fetch });
}
