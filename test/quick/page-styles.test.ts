import { JSDOM, VirtualConsole } from "jsdom";
import { expect, test } from "vitest";
import { parsePage } from "../../shared/checker/browser/markup.ts";
import { stylesOf } from "../../shared/checker/browser/stylesheets.ts";
import { applyStyles, isDisplayed } from "../../shared/checker/browser/visibility.ts";

const FILES: Record<string, string> = {
  "/css/main.css": '@import "more.css"; @import url(main.css);',
  "/css/more.css": "#it { display: none }",
};

async function isShown(html: string): Promise<boolean> {
  const { document } = new JSDOM(html, { virtualConsole: new VirtualConsole() }).window;
  const read = async ({ pathname }: URL) => FILES[pathname];
  applyStyles(document, await stylesOf(parsePage(html), new URL("http://localhost/"), [], read));
  return isDisplayed(document.getElementById("it") as Element);
}

test.each<[string, string, boolean]>([
  ["", "", true],
  ["", "hidden", false],
  ["", 'style="color: red; DISPLAY : none"', false],
  ["", 'style="visibility: hidden"', false],
  [".a { display: none }", "", false],
  [".other, main > .a.b { visibility: hidden }", "", false],
  ["nav .a { display: none }", "", true],
  [".a { display: none } .b { display: flex }", "", true],
  [".b { display: flex } .a { display: none }", "", false],
  ["#it { display: flex } .a.b { display: none }", "", true],
  ["#it { display: flex } .a { display: none !important }", "", false],
  ["p:not(.c) { display: none } .a { display: block }", "", false],
  [".a { display: none }", 'style="display: block"', true],
  [".a { display: none !important }", 'style="display: block"', false],
  [".a { display: flex }", "hidden", true],
  [".a { display: flex } [hidden] { display: none }", "hidden", false],
  [".a::after, .a::-webkit-scrollbar { display: none }", "", true],
  [".a { display: none } main:hover .a { display: block }", "", true],
  ["main { .a { display: none } }", "", false],
  ["p:unknown { display: none }", "", true],
  ["@unknown x { y } .c { color: } .a { display: none", "", false],
  ["@media (max-width: 600px) { .a { display: none } }", "", true],
  ["@media screen and (min-width: 48em) { .a { display: none } }", "", false],
  ["@media (600px <= width <= 900px), print { .a { display: none } }", "", true],
  [".a { display: block } @layer base { #it { display: none } }", "", true],
])("with the style %j and the attribute %j, shown is %s", async (css, attribute, shown) => {
  const html = `<style>${css}</style><main><p id="it" class="a b" ${attribute}></p></main>`;
  expect(await isShown(html)).toBe(shown);
});

const TAILWIND = '<script src="https://cdn.tailwindcss.com"></script>';
const BOOTSTRAP = '<link rel="stylesheet" href="https://cdn.example/bootstrap.min.css">';

test.each<[string, boolean]>([
  ['<dialog id="it"></dialog>', false],
  ['<dialog id="it" open></dialog>', true],
  ['<link rel="stylesheet" href="css/main.css"><p id="it">', false],
  ['<link rel="stylesheet" href="css/main.css" media="print"><p id="it">', true],
  ['<p id="it" class="hidden d-none">', true],
  [`${TAILWIND}<p id="it" class="hidden flex">`, false],
  [`${TAILWIND}<p id="it" class="hidden md:flex">`, true],
  [`${BOOTSTRAP}<p id="it" class="d-none">`, false],
  [`${BOOTSTRAP}<p id="it" class="d-none d-md-block">`, true],
])("in %s, shown is %s", async (html, shown) => {
  expect(await isShown(html)).toBe(shown);
});
