import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const parts = editsOf("parts.ts");
const START = "await part.start();\n      running.push(part);";
export const LOG = "console.error(`Could not stop ${part.name}:`, error);";

export const partMistakes = {
  "start-order": [
    parts(["of inOrder(parts)", "of parts"]),
    parts([
      "of inOrder(parts)",
      "of inOrder(parts).sort((a, b) => (a.needs?.length ?? 0) - (b.needs?.length ?? 0))",
    ]),
    parts(["needs.every", "needs.slice(0, 1).every"]),
  ],
  "good-parts-refused": [
    parts(["problems.length > 0", "problems"]),
    parts(["needs.every", "needs.some"]),
  ],
  "stop-not-returned": [parts(["return stop;", "return stop();"])],
  "stop-order": [
    parts(["running.splice(0).reverse()", "parts.toReversed()"]),
    parts(["await part.stop?.();", "if (!part.stop) return;\nawait part.stop();"]),
  ],
  "stopped-twice": [
    parts(
      ["running.splice(0).reverse()", "running.toReversed()"],
      ["    }\n  }\n\n  try {", "}\nrunning.length = 0;\n}\ntry {"],
    ),
    parts(["running.splice(0).reverse()", "running.toReversed()"]),
  ],
  "stop-abandoned": [
    parts([
      "try {\n        await part.stop?.();",
      "const stopping = part.stop?.();\ntry {\nawait stopping;",
    ]),
    parts([LOG, "throw error;"]),
  ],
  "stop-error-not-logged": [
    parts([LOG, ""]),
    parts([LOG, ""], ["await part.stop", 'console.log("Stopping", part.name);\nawait part.stop']),
  ],
  "stops-overlap": [
    parts([
      "for (const part of running.splice(0).reverse()) {",
      "while (running.length > 0) {\nconst part = running.pop();",
    ]),
  ],
  "missing-stop-called": [parts(["part.stop?.()", "part.stop()"])],
  "impossible-needs": [parts(["if (!ready) {", "if (!ready) {\nreturn ordered;"])],
  "settings-checked-late": [
    parts(
      ["problems.length > 0", "false"],
      [START, `for (const problem of part.check?.() ?? []) throw new Error(problem);\n${START}`],
    ),
    parts(["part.check?.() ?? []", "part.check?.()[0] ?? []"]),
    parts(["problems.length > 0", "problems.length > 1"]),
  ],
  "start-not-undone": [parts(["await stop();", ""])],
  "stop-hides-cause": [
    parts(
      [LOG, "failure = error;"],
      ["const running", "let failure;\nconst running"],
      ["    }\n  }\n\n  try {", "}\nif (failure) throw failure;\n}\ntry {"],
    ),
  ],
  "stopped-unstarted": [parts([START, "running.push(part);\nawait part.start();"])],
} satisfies WrongPrograms;

/** A correct startParts that finds its order by recursion, and throws what its stops threw. */
export const otherParts = `
  export async function startParts(parts) {
    const order = new Set();
    function visit(name, path) {
      const part = parts.find((each) => each.name === name);
      if (!part || path.includes(name)) throw new Error("Cannot start " + [...path, name].join(" > "));
      for (const need of part.needs ?? []) visit(need, [...path, name]);
      order.add(part);
    }
    for (const { name } of parts) visit(name, []);
    const problems = parts.map((part) => (part.check ? part.check() : [])).flat();
    if (problems.length) throw new Error("Settings: " + problems.join(" "));

    const up = [];
    async function stop() {
      const errors = [];
      while (up.length) await (async () => up.pop().stop?.())().catch((error) => errors.push(error));
      if (errors.length) throw new AggregateError(errors);
    }
    for (const part of order) {
      try { await part.start(); } catch (error) { await stop().catch(() => {}); throw error; }
      up.push(part);
    }
    return stop;
  }`;
