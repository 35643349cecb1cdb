import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { bodyMistakes } from "./bodies.ts";

const [server, helpers] = ["server.ts", "helpers.ts"].map(editsOf);
const CHUNKS = "const chunks: Buffer[] = [];";
const MESSAGE_FIELDS = 'if (!ensureFields(body, ["user", "message"], res)) return;';
const REACT_FIELDS = 'if (!ensureFields(body, ["id", "reaction"], res)) return;';
const IMPORT = "import { ensureFields,";
const THEN = "if (ensureFields(body, fields, res)) then(body);";
const RULE = 'typeof value !== "string" || value.trim() === ""';

export default {
  starter: "helpers-not-used",
  wrong: {
    ...bodyMistakes,
    "helpers-not-used": [
      server([
        REACT_FIELDS,
        'if (typeof body.id !== "string" || typeof body.reaction !== "string") return refuse(res, 400, "No.");',
      ]),
    ],
    "helper-not-written": [
      helpers([THEN, 'throw new Error("ensureFieldsThen is not written yet");']),
    ],
    "style-broken": [
      helpers([THEN, "ensureFields(body, fields, res);\nthen(body);"]),
      helpers([THEN, THEN.replace("then(body)", "then()")]),
      helpers(["return missing.length === 0;", "return missing.length > 0;"]),
    ],
    "body-not-read": [
      server([MESSAGE_FIELDS, MESSAGE_FIELDS.replace("body", "req.body ?? {}")]),
      server([REACT_FIELDS, REACT_FIELDS.replace("body", "req.body ?? {}")]),
    ],
    "positions-for-names": [helpers(["fields.filter(", "Object.keys(fields).filter("])],
    "wrong-field-read": [
      helpers(["body[field]", 'body["field"]']),
      helpers(["body[field]", "body[fields]"]),
    ],
    "missing-list-wrong": [
      helpers(["fields.filter(", "fields.toSorted().filter("]),
      helpers(['value.trim() === ""', "value.trim().length <= 1"]),
    ],
    "res-before-fields": [
      server([REACT_FIELDS, 'if (!ensureFields(body, res, ["id", "reaction"])) return;']),
      helpers(["  fields: string[],\n  res: Response,\n  then", "res, fields, then"]),
      {
        ...helpers(
          ["body: JsonObject, fields: string[], res: Response", "body, res, fields"],
          [THEN, "if (ensureFields(body, res, fields)) then(body);"],
        ),
        ...server(
          [MESSAGE_FIELDS, 'if (!ensureFields(body, res, ["user", "message"])) return;'],
          [REACT_FIELDS, 'if (!ensureFields(body, res, ["id", "reaction"])) return;'],
        ),
      },
    ],
    "helper-out-of-scope": [
      // The connection breaks well before the process is seen to end, as on a busy machine.
      server([
        REACT_FIELDS,
        "req.socket.destroy();\nAtomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);\nresponse.end();",
      ]),
      helpers([
        'refuse(res, 400, "The body must be JSON.");',
        'refuse(response, 400, "The body must be JSON.");',
      ]),
    ],
    "reply-without-stopping": [
      server(
        [MESSAGE_FIELDS, 'ensureFields(body, ["user", "message"], res);'],
        ["tooLong(user, message)", "undefined"],
      ),
      helpers(['must be JSON.");\n      return;', 'must be JSON.");']),
      server(["if (problem) return refuse", "if (problem) refuse"]),
      server([MESSAGE_FIELDS, 'ensureFields(body, ["user", "message"], res);']),
      server(["id)) return refuse", "id)) refuse"]),
      helpers(["if (size > MAX_BODY_BYTES) return;", ""]),
    ],
    "length-limit-lost": [server(["tooLong(user, message)", "undefined"])],
    "field-types-unchecked": [
      helpers([RULE, "!(field in body)"]),
      helpers([RULE, "!value || !value.trim()"]),
    ],
    "absent-field-used": [helpers([RULE, RULE.replace("||", "&&")])],
    "unknown-reaction-accepted": [
      server(["Object.hasOwn(counts, reaction)", "(reaction in counts)"]),
    ],
    "inherited-id": [server(["Object.hasOwn(chat.messages, id)", "(id in chat.messages)"])],
    "unknown-id-accepted": [server(["!Object.hasOwn(chat.messages, id)", "false"])],
    "wrong-status": [
      helpers(["res.status(status)", "res"]),
      server(["refuse(res, 404,", "refuse(res, 400,"]),
      server(['["id", "reaction"]', '["reaction"]']),
    ],
    "field-not-checked": [
      server([REACT_FIELDS, `if (body.id) body.id = String(body.id);\n${REACT_FIELDS}`]),
    ],
    "status-after-send": [
      helpers(
        ["res.status(status).type", "res.type"],
        ["(reason);", "(reason);\nres.status(status);"],
      ),
    ],
    "never-replies": [server([MESSAGE_FIELDS, MESSAGE_FIELDS.replace("!", "")])],
    "work-lost": [
      server(["chat.add(user, message);", ""]),
      server(["chat.count(chat.messages[id], counts[reaction]);", ""]),
    ],
  },
  correct: {
    "a big body is refused, and no more of it is read": helpers([
      "size += chunk.length;",
      "size += chunk.length;\nif (size > MAX_BODY_BYTES) req.pause();",
    ]),
    "a big body's connection is closed": helpers([
      "size += chunk.length;",
      "size += chunk.length;\nif (size > MAX_BODY_BYTES) return req.destroy();",
    ]),
    "a big body is refused by its Content-Length": helpers([
      CHUNKS,
      `if (req.get("Content-Length") > MAX_BODY_BYTES) return refuse(res, 413, "Too big.");\n${CHUNKS}`,
    ]),
    "the callback style in one handler, and the list in the other": server(
      [IMPORT, "import { ensureFieldsThen, missingFields,"],
      [MESSAGE_FIELDS, 'ensureFieldsThen(body, ["user", "message"], res, (body) => {'],
      [
        'chat.add(user, message);\n    res.type("text").send("ok");',
        "chat.add(body.user.trim(), body.message.trim());\nres.sendStatus(201);\n});",
      ],
      [
        REACT_FIELDS,
        'if (missingFields(body, ["id", "reaction"]).length) return res.sendStatus(400);',
      ],
    ),
    "a parser that is a middleware, and puts the body on req": {
      ...helpers([
        "if (isJsonObject(body)) then(body);",
        "if (isJsonObject(body)) {\nreq.body = body;\nthen();\n}",
      ]),
      ...server(
        [
          '"/message", (req, res) => {\n  parseRequestAsJsonObject(req, res, (body) => {',
          '"/message", parseRequestAsJsonObject, ({ body }, res) => {\n(() => {',
        ],
        [
          '"/react", (req, res) => {\n  parseRequestAsJsonObject(req, res, (body) => {',
          '"/react", parseRequestAsJsonObject, ({ body }, res) => {\n(() => {',
        ],
        ["  });\n});\n\napp.post", "})();\n});\n\napp.post"],
        ["  });\n});\n\nconst port", "})();\n});\n\nconst port"],
      ),
    },
  },
} satisfies Catalogue;
