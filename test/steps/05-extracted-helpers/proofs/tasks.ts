import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, helpers] = ["server.ts", "helpers.ts"].map(editsOf);
const unwritten = (name: string): string => `throw new Error("${name} is not written yet");`;

const READ = `const bytes: number[] = [];
  req.on("data", (chunk: Buffer) => bytes.push(...chunk));
  req.on("end", () => {
    const text = String.fromCharCode(...bytes);
    let body: JsonObject;
    try {
      body = JSON.parse(text);
    } catch {
      refuse(res, 400, "The body must be JSON.");
      return;
    }
    if (typeof body !== "object") {
      refuse(res, 400, "The body must be a JSON object.");
      return;
    }`;
const extracted = (path: string): [string, string] => [
  `"${path}", (req, res) => {\n  ${READ}`,
  `"${path}", (req, res) => {\nparseRequestAsJsonObject(req, res, (body) => {`,
];
const checked = (a: string, b: string): [string, string] => [
  `if (!("${a}" in body) || !("${b}" in body))`,
  `if (missingFields(body, ["${a}", "${b}"]).length > 0)`,
];

export default [
  {
    ...helpers([unwritten("parseRequestAsJsonObject"), `${READ}\nthen(body);\n});`]),
    ...server(extracted("/message"), extracted("/react")),
  },
  helpers([
    unwritten("missingFields"),
    'return fields.filter((name) => typeof body[name] !== "string" || !body[name].trim());',
  ]),
  helpers([
    unwritten("ensureFields"),
    'if (missingFields(body, fields).length === 0) return true;\nrefuse(res, 400, "No.");\nreturn false;',
  ]),
  helpers([unwritten("ensureFieldsThen"), "if (ensureFields(body, fields, res)) then(body);"]),
  server(checked("user", "message"), checked("id", "reaction")),
  helpers(
    ["bytes.push(...chunk)", "bytes.push(chunk)"],
    ["String.fromCharCode(...bytes)", 'Buffer.concat(bytes).toString("utf8")'],
  ),
  helpers(['typeof body !== "object"', "!isJsonObject(body)"]),
  server(
    ["(reaction in counts)", "Object.hasOwn(counts, reaction)"],
    ["(id in chat.messages)", "Object.hasOwn(chat.messages, id)"],
  ),
] satisfies Edits[];
