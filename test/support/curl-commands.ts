import fc from "fast-check";

const piece = fc.constantFrom(..."a \"'\\&|<>^$`#;@[]{},:(é’".split(""), '""', '["Bees"]');

/** Words as a failure's command has them, with a body made of what means something to a shell. */
export const curlWords = fc
  .string({ unit: piece, maxLength: 12 })
  .map((body) => [
    "curl",
    "-X",
    "POST",
    "http://localhost:3000/m?a=1&b=2",
    "-H",
    "X-Username: A",
    "--data",
    body,
  ]);

export const inSh = (words: string[]): string =>
  words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" \\\n  ");
