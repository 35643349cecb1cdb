// All code in an ES module is strict, and Node does not make a CommonJS file so. In a bundle that is
// a module, such a file is therefore a function, whose text is evaluated again outside the module.

/** What esbuild puts around the file. */
export const AROUND_FILE = {
  banner: "__notStrict(function (exports, module) {",
  footer: "}).call(exports, exports, module);",
};

/**
 * What a bundle with such a file ends with. The text keeps its lines and the bundle's name, so that
 * the source map holds for it, and it still sees the bundle's own variables, such as `require_store`.
 */
export const NOT_STRICT = String.raw`
function __inBundle() { return eval(arguments[0]); }
function __notStrict(file) {
  const bundle = process.getBuiltinModule("fs").readFileSync(new URL(import.meta.url), "utf8");
  const above = bundle.slice(0, bundle.indexOf(file)).replace(/[^\n]/g, "");
  const variables = new Proxy({}, {
    has(_, name) { try { return !(name in globalThis) && (__inBundle(name), true); } catch {} },
    get: (_, name) => (typeof name === "string" ? __inBundle(name) : undefined),
  });
  const name = "\n//# sourceURL=file:///" + import.meta.url.split("/").pop();
  return (0, eval)("(function () { with (arguments[0]) return (" + above + file + "); })" + name)(variables);
}
`;
