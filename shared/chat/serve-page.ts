import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";
import type { RequestHandler } from "express";
import { pageBuildError } from "./build-error.ts";
import { readText } from "./text-file.ts";

const bundles = new Map<string, Promise<string>>();

/** The chat page, running the TypeScript file `script`. */
export function chatPage(script: URL): RequestHandler {
  return servePage(new URL("chat.html", import.meta.url), script);
}

/**
 * Sends markup, styles and script in one reply, so that all later traffic is the script's own.
 * The script is bundled once: restart the server to see a change.
 */
export function servePage(markup: URL, script: URL): RequestHandler {
  return async function page(_req, res) {
    const bundle = bundles.get(script.href) ?? bundleScript(script);
    bundles.set(script.href, bundle);
    const style = `<style>\n${readText(new URL("style.css", import.meta.url))}</style>\n`;
    const code = `<script type="module">${await bundle}</script>\n`;
    const html = readText(markup)
      .replace("</head>", (end) => style + end)
      .replace("</body>", (end) => code + end);
    res.type("html").set("Cache-Control", "no-store").send(html);
  };
}

async function bundleScript(script: URL): Promise<string> {
  const result = await build({
    entryPoints: [fileURLToPath(script)],
    absWorkingDir: fileURLToPath(new URL(".", script)),
    bundle: true,
    format: "esm",
    charset: "utf8",
    sourcemap: "inline",
    write: false,
    logLevel: "silent",
    plugins: [filesAsSaved],
  }).catch((failure) => {
    throw failure.errors ? pageBuildError(failure.errors) : failure;
  });
  return result.outputFiles[0].text;
}

const filesAsSaved: Plugin = {
  name: "files-as-saved",
  setup(builder) {
    builder.onLoad({ filter: /\.ts$/ }, ({ path }) => ({ contents: readText(path), loader: "ts" }));
  },
};
