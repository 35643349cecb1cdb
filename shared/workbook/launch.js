#!/usr/bin/env node
// Every command starts here. Node 10 must be able to read this file, to say that it is too old:
// so no `import` statement, no `import.meta`, no `?.` and no `await`.
const [major, minor] = process.versions.node.split(".").map(Number);

// These are the versions that vite and rolldown have. On others, npm leaves their programs out.
if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) {
  import("./start.js");
} else {
  const error =
    `The workbook needs Node 22.12 or later, or Node 20 from 20.19. This is ${process.versions.node}.\n` +
    "Install the LTS version from https://nodejs.org, open a new terminal,\nand try again.";
  console.error(error);
  if (process.argv.includes("--json")) console.log(JSON.stringify({ error }));
  process.exitCode = 2;
}
