// Shows a fault's cause and line over the learner's page. Its shadow root keeps it from the page's
// styles and selectors, and a constructed style sheet is allowed by every Content-Security-Policy.
import type { Fault } from "../protocol.ts";
import { element } from "./text.ts";

const STYLE = `
section {
  all: initial; color-scheme: light dark; box-sizing: border-box; display: block;
  position: fixed; z-index: 2147483647; inset: 0.75rem 0.75rem auto;
  max-width: 44rem; margin: auto; padding: 1rem 1.25rem;
  border: 2px solid light-dark(#b3202c, #ff9da4); border-radius: 0.9rem;
  background: light-dark(#fff, #181d30); color: light-dark(#1a2036, #eceffa);
  box-shadow: 0 1rem 3rem -1rem #10163a99; font: 1rem / 1.45 system-ui, sans-serif;
}
section.alone { position: static; width: min(44rem, 100vw - 2rem); margin: 12vh auto; }
h1, h2 { margin: 0 4rem 0 0; color: light-dark(#b3202c, #ff9da4); font-size: 1.1rem; }
pre {
  margin: 0.7rem 0; font: 0.9rem / 1.5 ui-monospace, Consolas, monospace;
  white-space: pre-wrap; overflow-wrap: anywhere;
}
p { margin: 0; color: light-dark(#555e7a, #a9b2cf); font-size: 0.9rem; }
button { position: absolute; top: 0.8rem; right: 1rem; padding: 0.2rem 0.7rem; font: inherit; }`;

const dismissed = new Set<string>();
let shown: { host: HTMLElement; text: string } | undefined;

interface How {
  /** The page threw it. That often follows from an earlier fault, so it does not replace one. */
  isOwn: boolean;
  /** The learner's page could not be sent, so there is nothing behind the fault to go back to. */
  isAlone: boolean;
}

export function showFault(fault: Fault, how: How): void {
  const { heading, text } = fault;
  if (document.readyState === "loading") {
    addEventListener("DOMContentLoaded", () => showFault(fault, how));
    return;
  }
  if (dismissed.has(text) || (shown && (how.isOwn || shown.text === text))) return;
  const advice = element("p", "", "This page loads again by itself when you save a change.");
  const title = element(how.isAlone ? "h1" : "h2", "", heading);
  const panel = element(
    "section",
    how.isAlone ? "alone" : "",
    title,
    element("pre", "", text),
    advice,
  );
  panel.role = "alert";

  const host = document.createElement(how.isAlone ? "main" : "wire-fault");
  const [root, sheet] = [
    host.appendChild(document.createElement("div")).attachShadow({ mode: "open" }),
    new CSSStyleSheet(),
  ];
  sheet.replaceSync(STYLE);
  root.adoptedStyleSheets = [sheet];
  root.append(panel);
  shown?.host.remove();
  shown = { host, text };
  if (how.isAlone) {
    document.title = heading;
    document.documentElement.style.colorScheme = "light dark";
    document.body.replaceChildren(host);
    return;
  }
  panel.appendChild(element("button", "", "Close")).onclick = () => {
    dismissed.add(text);
    host.remove();
    shown = undefined;
  };
  document.documentElement.append(host);
}
