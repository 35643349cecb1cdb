#!/usr/bin/env node
// Every command starts here. Node 10 must be able to read this file, to say that it is too old:
// so no `import` statement, no `import.meta`, no `?.` and no `await`.
const [major, minor] = process.versions.node.split(".").map(Number);

if (major > 20 || (major === 20 && minor >= 19)) {
  import("./start.js");
} else {
  const error =
    `The workbook needs Node 20.19 or later, and this is ${process.versions.node}.\n` +
    "Install the LTS version from https://nodejs.org, open a new terminal,\nand try again.";
  console.error(error);
  if (process.argv.includes("--json")) console.log(JSON.stringify({ error }));
  process.exitCode = 2;
}
