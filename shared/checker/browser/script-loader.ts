// Gets the code of one script of a page, from wherever it is.
import type { BuildFailure } from "esbuild";
import { missingPackage } from "../subject/missing-files.ts";
import type { Need } from "../subject/packages.ts";
import { asClassic, type PageScript } from "./bundle.ts";
import { isElsewhere, standInFor } from "./cdn.ts";
import { libraryCode, type MissingScript, missingScript } from "./libraries.ts";
import { type Entry, link, type Sources } from "./modules.ts";
import { buildWithVite, type VitePage } from "./vite.ts";

const SOURCE_MAP = /\/\/# sourceMappingURL=data:application\/json;base64,(\S+)\s*$/;
const NEEDS_LINKING = /(^|[;}])\s*(import|export)[\s{"'*]|\bimport\s*[.(]/m;
const libraries = new Map<string, Promise<string | undefined>>();

/** A script that cannot be loaded becomes one that throws, since a browser logs an error too. */
export class ScriptLoader {
  readonly missingScripts: MissingScript[] = [];
  readonly missingPackages: Need[] = [];

  constructor(
    private readonly sources: Sources,
    private readonly vite?: VitePage,
  ) {}

  async classic({ address, text }: Entry): Promise<PageScript> {
    try {
      if (!isElsewhere(address, this.sources.url)) {
        return asWritten(address, text ?? (await this.sources.read(address)));
      }
      const code = libraries.get(address.href) ?? libraryCode(address, this.sources.folders);
      libraries.set(address.href, code);
      const found = standInFor(address) ?? (await code);
      if (found === undefined) this.missingScripts.push(missingScript(address));
      return { code: found ?? "" };
    } catch (error) {
      return this.#failed(error);
    }
  }

  /** JSX in the page itself, which Babel's script would compile in a browser. */
  async jsx({ address, text }: Entry): Promise<PageScript> {
    try {
      const { transform } = await import("esbuild");
      const options = { loader: "jsx", sourcemap: true, sourcefile: address.href } as const;
      const { code, map } = await transform(text ?? (await this.sources.read(address)), options);
      return { code, sourceMap: map };
    } catch (error) {
      return this.#failed(error);
    }
  }

  /** Modules that run one after another. */
  async modules(all: Entry[]): Promise<PageScript[]> {
    const { sources, vite } = this;
    const entries = all.filter(
      ({ address }) => !isElsewhere(address, sources.url) || standInFor(address) === undefined,
    );
    if (entries.length === 0) return [];
    try {
      if (vite) return [await buildWithVite(entries, vite, sources)];
      const [{ address, text }] = entries;
      if (entries.length > 1 || isElsewhere(address, sources.url)) {
        return [await link(entries, sources)];
      }
      const whole = text ?? (await sources.read(address));
      const script = asWritten(address, whole);
      if (NEEDS_LINKING.test(script.code)) return [await link([{ address, text: whole }], sources)];
      return [{ ...script, code: asClassic(script.code) }];
    } catch (error) {
      if (entries.length === 1) return [this.#failed(error)];
      // In a browser, a module that cannot be loaded does not stop the others.
      return (await Promise.all(entries.map((entry) => this.modules([entry])))).flat();
    }
  }

  #failed(error: unknown): PageScript {
    const { errors = [], message } = error as Partial<BuildFailure>;
    for (const { detail } of errors) {
      if (detail?.address) this.missingScripts.push(detail);
      const name = detail?.missing && missingPackage(detail.missing, detail.from);
      if (name) this.missingPackages.push({ name, from: detail.from });
    }
    const { text = message, location } = errors.find((e) => e.detail?.address) ?? errors[0] ?? {};
    const file = location?.file.replace(/^(page|given):|#.*/g, "");
    const where =
      file && !/^<stdin>|node_modules/.test(file) ? ` (${file}, line ${location?.line})` : "";
    const reason = `A script could not be loaded: ${text}${where}`;
    return { code: `throw new Error(${JSON.stringify(reason)});` };
  }
}

function asWritten({ href: address }: URL, text: string): PageScript {
  const map = SOURCE_MAP.exec(text);
  if (!map) return { code: text, source: { address, text } };
  return { code: text.slice(0, map.index), sourceMap: Buffer.from(map[1], "base64").toString() };
}
