import { execFile } from "node:child_process";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { decodeText } from "../../shared/chat/text-file.ts";
import { Unreadable } from "../../shared/checker/shell-words.ts";
import { parseCurl } from "../steps/07-express-json/scenarios/curl-command.ts";
import { listenOn } from "../support/raw-wire.ts";
import { SAVED_AS } from "../support/saved-as.ts";
import { needs, onPath } from "../support/tools.ts";

const AT = "http://localhost:3000";
const NAME = '-H "X-Username: Ahmed"';
const TYPE = '-H "Content-Type: application/json"';
const BODY = `'["Bees"]'`;
const ESCAPED = String.raw`"[\"Bees\"]"`;
const WANTED = {
  method: "POST",
  url: new URL(AT),
  headers: { "x-username": "Ahmed", "content-type": "application/json" },
  body: '["Bees"]',
};

const IN_SH = [
  `curl -X POST --data ${BODY} ${NAME} ${TYPE} ${AT}`,
  `curl --request POST --url ${AT} --header 'x-username: Ahmed' --header 'content-type:application/json' -d ${BODY}`,
  `curl ${AT} --data-raw ${ESCAPED} ${NAME} ${TYPE}`,
  `curl -sSXPOST -d${BODY} -H'X-Username: Ahmed' -HContent-Type:\\ application/json "${AT}/"`,
  `curl --data-binary ${BODY} \\\n  ${NAME} \\\n\t${TYPE} \\\n${AT}\n`,
  `#!/bin/sh\n# It’s "my" command\n\ncurl -d ${BODY} ${NAME} ${TYPE} ${AT} # it’s done\n# curl old`,
  `curl -d '["Be'\\\n'es"]' ${NAME} ${TYPE} ${AT};`,
];
const ELSEWHERE = [
  `curl --json ${BODY} ${NAME} localhost:3000`,
  `curl.exe --% -X POST --data ${ESCAPED} ${NAME} ${TYPE} ${AT}`,
  `curl.exe -d ${BODY} \`\n  ${NAME} \`\n  ${TYPE} ${AT}`,
  `curl.exe -d '[\\"Bees\\"]' ${NAME} ${TYPE} ${AT}`,
  `curl.exe -d "[\`"Bees\`"]" ${NAME} ${TYPE} ${AT}`,
  `curl -d "[""Bees""]" ${NAME} ${TYPE} ${AT}`,
  `REM it's for cmd\ncurl -d ${ESCAPED} ^\n  ${NAME} ^\n  ${TYPE} ${AT}`,
];
/** Commands that ask something else, which the check must not mend for the learner. */
const DIFFERENT = [
  `curl -d ${BODY} ${NAME} ${AT}`,
  `curl -d "["Bees"]" ${TYPE} ${AT}/subjects?a=1`,
  `curl -d ${BODY} -H "Content-Type:" ${AT}`,
  `curl -d ${BODY} -H "Content-Type: text/plain" ${TYPE} ${AT}`,
  `curl -X PUT -d a -d '["Zoë’s #1 | 🐝"]' ${AT}`,
  `curl ${NAME} ${AT}`,
];

test.for([...IN_SH, ...ELSEWHERE])("reads %j", (script) => {
  expect(parseCurl(script).request).toEqual(WANTED);
});

// A space at the end of a continued line breaks the command in every shell.
test.for(SAVED_AS.filter(([name]) => !name.startsWith("spaces")))(
  "reads a file that was saved with %s",
  ([, save]) => {
    const script = `# Zoë's\ncurl -d ${BODY} \\\n  ${NAME} \\\n  ${TYPE} ${AT}\n`;
    expect(parseCurl(decodeText(save(script))).request).toEqual(WANTED);
  },
);

test("reads a command that was copied with a terminal's colours", () => {
  expect(parseCurl(`\x1b[32m${IN_SH[0]}\x1b[0m`).request).toEqual(WANTED);
});

test("--data alone marks the body as a form", () => {
  expect(parseCurl(DIFFERENT[0]).request.headers["content-type"]).toBe(
    "application/x-www-form-urlencoded",
  );
});

test.for([
  ["# nothing yet\n", "contains no command"],
  [`curl --heder x ${AT}`, "does not know the option --heder"],
  [`curl -Z ${AT}`, "does not know the option -Z"],
  [`curl --data=x ${AT}`, "does not know the option --data=…"],
  [`curl ${AT} -H`, "-H needs a value"],
  [`curl -H "Accept=text/plain" ${AT}`, "curl does not send: Accept=text/plain"],
  [`curl -d '["Bees"] ${AT}`, "opens a quote, ', and never closes it"],
  [`curl -H “X-Username: Ahmed” ${AT}`, "curly quotes"],
  [`curl -d '[“Bees”]' ${AT}`, "curly quotes"],
  [`curl –H x ${AT}`, "–H starts with a long dash"],
  [`curl -d x\n  ${TYPE} ${AT}`, "a second one starts with: -H"],
  [`curl -d x\\\n${TYPE} ${AT}`, "must have one address"],
  [`curl ${AT} | jq`, "Remove | and what follows"],
  [`curl -d @body.json ${AT}`, "does not read @body.json"],
  [`wget ${AT}`, "must start with curl"],
  ["curl -d x", "It has none"],
  [`curl -X post ${AT}`, "in capitals"],
  [`curl -H "X-Username: Zoë" ${AT}`, "must be ASCII"],
  [`curl.exe --% -d ${BODY} ${AT}`, 'only " is a quote'],
  [`curl -d ${BODY} ^\n  ${AT}`, 'only " is a quote'],
  [`curl.exe --% -d ${ESCAPED} \`\n  ${AT}`, "on one line"],
  [`curl --% -d ${ESCAPED} ${AT}`, "Write curl.exe"],
  [`curl.exe -d ${ESCAPED} \`\n  ${AT}`, 'In PowerShell, \\" ends the quotes'],
  [`curl -d ${BODY} \\ \n  ${AT}`, "A space follows \\"],
  [`curl -d ${BODY} \` ${AT}`, "A space follows `"],
  [`curl ${AT}\ncurl -d ${BODY} ${AT}`, "Delete the one"],
])("refuses %j", ([script, why]) => {
  expect(() => parseCurl(script)).toThrow(Unreadable);
  expect(() => parseCurl(script)).toThrow(why);
});

test("finds the request that a real shell and curl send", async (context) => {
  if (process.platform === "win32") context.skip("Windows has no sh to compare with.");
  const sh = needs(context, onPath("curl") && onPath("sh"), "curl and sh are not installed.");
  const server = createServer(async (req, res) => {
    const { "content-type": type, "x-username": name } = req.headers;
    res.end(JSON.stringify([req.method, req.url, type ?? null, name ?? null, await text(req)]));
  });
  const address = `http://127.0.0.1:${await listenOn(server)}`;

  for (const script of [...IN_SH, ...DIFFERENT].map((each) => each.replace(AT, address))) {
    const env = { PATH: process.env.PATH };
    const { stdout } = await promisify(execFile)(sh, ["-c", script], { env });
    const { method, url, headers, body = "" } = parseCurl(script).request;
    const { "content-type": type = null, "x-username": name = null } = headers;
    expect([method, url.pathname + url.search, type, name, body], script).toEqual(
      JSON.parse(stdout),
    );
  }
});
