// Gathers a page's stylesheets. Only an app of its own shape needs them, to tell what it hides.
import type { DefaultTreeAdapterTypes as Html } from "parse5";
import { attributeOf, elementsIn, textIn } from "./markup.ts";
import { fitsDesktop } from "./media-queries.ts";
import { rulesIn, type StyleRule } from "./style-rules.ts";

/** Gives the text at an address of the page's own origin, or rejects. */
type Read = (address: URL) => Promise<string>;

const DISPLAYS = ["block", "flex", "grid", "inline", "inline-block", "inline-flex", "table"];
const SIZES = ["sm", "md", "lg", "xl"];
const IMPORT = /@import\s+(?:url\(\s*)?["']?([^"')\s;]+)["']?\s*\)?([^;]*);/g;

/** What two libraries hide and show, for a page that takes them from elsewhere. */
const TAILWIND = ["", ...SIZES.map((size) => `${size}\\:`)]
  .flatMap((size) => [
    ...DISPLAYS.map((display) => `.${size}${display} { display: ${display} }`),
    `.${size}hidden { display: none }`,
  ])
  .concat("[hidden] { display: none !important } .invisible { visibility: hidden }")
  .join("\n");
const BOOTSTRAP = ["", ...SIZES.map((size) => `${size}-`)]
  .flatMap((size) =>
    [...DISPLAYS, "none"].map(
      (display) => `.d-${size}${display} { display: ${display} !important }`,
    ),
  )
  .concat("[hidden] { display: none !important } .invisible { visibility: hidden !important }")
  .join("\n");

function libraryAt(address: string): string {
  if (/tailwind/i.test(address)) return TAILWIND;
  return /bootstrap(?!-icons)|bootswatch/i.test(address) ? BOOTSTRAP : "";
}

/** The rules of the page at `url`, and then those of the CSS that its modules import. */
export async function stylesOf(
  page: Html.Document,
  url: URL,
  imported: string[],
  read: Read,
): Promise<StyleRule[]> {
  async function linked(href: string, base: URL, above: string[]): Promise<string[]> {
    const address = URL.canParse(href, base) ? new URL(href, base) : undefined;
    if (!address || above.includes(address.href)) return [];
    if (address.origin !== url.origin || href === "tailwindcss") return [libraryAt(href)];
    return withImports(await read(address).catch(() => ""), address, [...above, address.href]);
  }

  async function withImports(css: string, base: URL, above: string[] = []): Promise<string[]> {
    const imports = [...css.matchAll(IMPORT)]
      .filter(([, , media]) => media.includes("layer") || fitsDesktop(media))
      .map(([, href]) => linked(href, base, above));
    const own = /@tailwind\s+utilities/.test(css) ? [TAILWIND, css] : [css];
    return [...(await Promise.all(imports)).flat(), ...own];
  }

  const inMarkup = elementsIn(page, "style", "link").map((element) => {
    const [rel = "", href = "", media = ""] = ["rel", "href", "media"].map((name) =>
      attributeOf(element, name),
    );
    if (!fitsDesktop(media)) return [];
    if (element.tagName === "style") return withImports(textIn(element.childNodes[0]), url);
    return rel.trim().toLowerCase() === "stylesheet" ? linked(href, url, []) : [];
  });
  // Tailwind's script adds its rules after all the others.
  const usesTailwind = elementsIn(page, "script").some((script) =>
    /tailwind/i.test(attributeOf(script, "src") ?? ""),
  );
  const sheets = await Promise.all([...inMarkup, ...imported.map((css) => withImports(css, url))]);
  const rules = [...sheets.flat(), usesTailwind ? TAILWIND : ""].map(rulesIn);
  return (await Promise.all(rules)).flat();
}
