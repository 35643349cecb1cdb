// The screen that a reviewer sits at.

const SIZE: Record<string, number> = { width: 1280, height: 800 };
const FEATURES: Record<string, string> = {
  orientation: "landscape",
  hover: "hover",
  "any-hover": "hover",
  pointer: "fine",
  "any-pointer": "fine",
  "prefers-color-scheme": "light",
  "prefers-reduced-motion": "no-preference",
};
const PIXELS_IN_AN_EM = 16;

/** Whether a list of media queries, such as `screen and (max-width: 600px)`, holds on a desktop. */
export function fitsDesktop(queries: string): boolean {
  return queries.split(",").some((written) => {
    const [, mark, query] = /^\s*(not\b|only\b)?(.*)/s.exec(written.toLowerCase()) ?? [];
    const holds = query
      .split(/\bor\b/)
      .some((choice) =>
        choice.split(/\band\b/).every((part) => isTrue(part.replace(/[()\s]/g, ""))),
      );
    return holds !== (mark === "not");
  });
}

function isTrue(condition: string): boolean {
  if (["", "all", "screen", "hover", "pointer"].includes(condition)) return true;
  const [feature, value] = condition.split(":");
  if (feature in FEATURES) return FEATURES[feature] === value;
  const parts = condition
    .replace("device-", "")
    .replace(/^min-(\w+):/, "$1>=")
    .replace(/^max-(\w+):/, "$1<=")
    .split(/([<>]=?)/);
  return (
    parts.length > 1 &&
    parts.every((sign, i) => {
      if (i % 2 === 0) return true;
      const [left, right] = [pixels(parts[i - 1]), pixels(parts[i + 1])];
      if (left === right) return sign.endsWith("=");
      return sign.startsWith("<") ? left < right : left > right;
    })
  );
}

function pixels(text: string): number {
  return SIZE[text] ?? Number.parseFloat(text) * (text.endsWith("em") ? PIXELS_IN_AN_EM : 1);
}
