import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import express from "express";
import { readText } from "../../../../shared/chat/text-file.ts";
import { ROOT } from "../../../../shared/checker/paths.ts";
import { commandsIn } from "../../../../shared/checker/shell-words.ts";
import { casesOfStep, runCode } from "../../../support/cases.ts";
import { emptyServer, solutionServer } from "../../../support/loopback.ts";
import { needs, onPath } from "../../../support/tools.ts";

const { measure, codeOf, run } = casesOfStep(7);

const commandOf = (folder) => readText(join(ROOT, folder, "curl.sh"));

/** Sends a command with real curl, to `url` in place of its own address. Gives the status. */
async function curl(context, command, url) {
  const program = needs(context, onPath("curl"), "curl is not installed.");
  const [[, ...words]] = commandsIn(command, "sh");
  const { stdout } = await promisify(execFile)(program, [
    ...["--disable", "--noproxy", "*", "--write-out", "%{http_code}"],
    ...words.filter((word) => !word.startsWith("http://")),
    url,
  ]);
  return Number(stdout.slice(-3));
}

measure(
  "old-command",
  { array: [["Bees"]], text: ['["Bees"]'], undefined: [undefined], refused: [] },
  async (context) => {
    const { app, url } = await emptyServer();
    const printed = [];
    await run("old-command", { app, express, console: { log: (value) => printed.push(value) } });
    await curl(context, commandOf("test/steps/07-express-json/starter"), url);
    return printed;
  },
);

measure("from-a-page", { works: "1 subject", refused: "4xx", empty: "0 subject" }, async () => {
  const { fetch } = await solutionServer("07-express-json");
  const response = await run("from-a-page", { fetch }, "response");
  if (!response.ok) return `${String(response.status)[0]}xx`;
  return (await response.text()).match(/\d subject/)[0];
});

measure(
  "three-bodies",
  {
    none: [false, false, false],
    arrays: [true, false, false],
    "good-json": [true, true, false],
    all: [true, true, true],
  },
  async (context) => {
    const code = codeOf("three-bodies");
    const { app, url } = await emptyServer();
    await runCode(transformSync(code, { loader: "ts" }).code, { app, express });
    const reached = [];
    for (const [, body] of code.matchAll(/body: +(.+)/g)) {
      const command = commandOf("solutions/07-express-json").replace('["Bees"]', body);
      reached.push((await curl(context, command, url)) === 200);
    }
    return reached;
  },
);

measure("no-body", { throws: 500, refused: 400, zero: 200 }, async (context) => {
  const { app, url } = await emptyServer();
  await run("no-body", { app, express });
  return curl(context, "curl -X POST", url);
});
