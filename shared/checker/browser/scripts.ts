// jsdom never runs module scripts, so each becomes a deferred classic script first.
import { attributeOf, elementsIn, parsePage, textIn } from "./markup.ts";
import { download, type Network } from "./network.ts";
import type { StyleRule } from "./style-rules.ts";
import { stylesOf } from "./stylesheets.ts";

export interface PageScript {
  code: string;
  sourceMap?: string;
}

export interface Extracted {
  html: string;
  scripts: PageScript[];
  /** The names of the form fields in the markup. */
  fields: string[];
  styles: StyleRule[];
}

/** A run opens the same few pages again and again, and most of a page is its script. */
const parsed = new Map<string, ReturnType<typeof parsePage>>();
const SOURCE_MAP = /\/\/# sourceMappingURL=data:application\/json;base64,(\S+)\s*$/;

/** The page with each script replaced by a link to `PREFIX-N.js`, and those scripts in order. */
export async function extractScripts(
  html: string,
  network: Network,
  prefix: string,
): Promise<Extracted> {
  const page = parsed.get(html) ?? parsePage(html);
  parsed.set(html, page);
  const fields = elementsIn(page, "input", "textarea", "select").flatMap(
    (field) => attributeOf(field, "name") || [],
  );
  const loading: Promise<PageScript>[] = [];
  let [linked, copied] = ["", 0];
  for (const element of elementsIn(page, "script", "style")) {
    const [type = "", src, ...waits] = ["type", "src", "defer", "async"].map((name) =>
      attributeOf(element, name),
    );
    const place = element.sourceCodeLocation;
    if (!place?.endTag || place.startOffset < copied) continue;
    if (element.tagName === "script" && !/^$|module|javascript/.test(type)) continue;
    linked += html.slice(copied, place.startOffset);
    copied = place.endOffset;
    // Checks never depend on styles, and jsdom cannot parse all that browsers can.
    if (element.tagName === "style") continue;

    const isModule = type === "module";
    const defer = isModule || (src && waits.some((value) => value !== undefined)) ? "defer" : "";
    const inline = src ? undefined : textIn(element.childNodes[0]);
    loading.push(load(network, new URL(src ?? "", network.url), inline, isModule));
    linked += `<script ${defer} src="/${prefix}-${loading.length - 1}.js"></script>`;
  }
  const scripts = await Promise.all(loading);
  const read = (address: URL) => fetchText(network, address);
  const styles = network.isLenient ? await stylesOf(page, new URL(network.url), [], read) : [];
  return { html: linked + html.slice(copied), scripts, fields, styles };
}

async function fetchText(network: Network, address: URL | string): Promise<string> {
  const response = await download(network, new Request(address));
  if (!response.ok) throw new Error(`${address} answered ${response.status}`);
  return response.text();
}

async function load(
  network: Network,
  address: URL,
  inline: string | undefined,
  isModule: boolean,
): Promise<PageScript> {
  try {
    let code = inline ?? (await fetchText(network, address));
    const map = SOURCE_MAP.exec(code);
    code = code.slice(0, map?.index);
    const sourceMap = map ? Buffer.from(map[1], "base64").toString() : undefined;
    if (!isModule) return { code, sourceMap };
    if (/^\s*(import|export)[\s{"'*]|import\.meta/m.test(code))
      code = await link(code, address, network);
    // On the same line, so that line numbers still hold. `async` allows a top-level `await`.
    return { code: `(async () => { "use strict"; ${code}\n})();`, sourceMap };
  } catch (error) {
    const message = `A script could not be loaded: ${(error as Error).message}`;
    return { code: `throw new Error(${JSON.stringify(message)});` };
  }
}

/** A module and all that it imports from the server, as one script. */
async function link(code: string, address: URL, network: Network): Promise<string> {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    stdin: { contents: 'import "page:entry";' },
    bundle: true,
    format: "esm",
    write: false,
    logLevel: "silent",
    define: { "import.meta.url": JSON.stringify(address.href) },
    plugins: [
      {
        name: "from-the-server",
        setup(builder) {
          builder.onResolve({ filter: /./ }, ({ path, importer }) => {
            const base = importer.startsWith("http") ? importer : address;
            return { path: new URL(path, base).href, namespace: "page" };
          });
          builder.onLoad({ filter: /./ }, async ({ path }) => ({
            contents: path === "page:entry" ? code : await fetchText(network, path),
          }));
        },
      },
    ],
  });
  return outputFiles[0].text;
}
