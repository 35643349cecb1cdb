import type { Catalogue } from "../../shared/checker/mistakes/explanations.ts";
import { bodyMistakes } from "./chat/bodies.ts";
import { editsOf } from "./edits.ts";

const [server, helpers] = ["server.ts", "helpers.ts"].map(editsOf);
const CHUNKS = "const chunks: Buffer[] = [];";
const MESSAGE_FIELDS = 'if (!ensureFields(body, ["user", "message"], res)) return;';
const REACT_FIELDS = 'if (!ensureFields(body, ["id", "reaction"], res)) return;';
const IMPORT = "import { ensureFields,";
const THEN = "if (ensureFields(body, fields, res)) then(body);";
const RULE = 'typeof value !== "string" || value.trim() === ""';

export default {
  starter: "helpers-not-used",
  hints: [
    "Did this work before your last move of code?",
    "Send the request from the failure, and log the body at the start of the handler's callback.",
    "Move one piece at a time, and change nothing while you move it. Fix a bug only when the moved code passes as before.",
  ],
  mistakes: [
    ...bodyMistakes,
    {
      id: "helpers-not-used",
      why: "A handler still does this work itself. While there are two copies, each bug must be fixed twice.",
      hints: [
        "Which lines are the same in both handlers?",
        "Look at the TODOs in helpers.ts, and at the lesson's picture of a finished handler.",
        "Move those lines into the helper, import it in server.ts, and call it in both handlers. What was left of the handler goes inside the callback.",
      ],
      wrong: [
        server([
          REACT_FIELDS,
          'if (typeof body.id !== "string" || typeof body.reaction !== "string") return refuse(res, 400, "No.");',
        ]),
      ],
    },
    {
      id: "helper-not-written",
      why: "This helper still throws the error that it came with.",
      hints: [
        "What does the comment above this helper promise?",
        "Look at its TODO in helpers.ts, and at the lesson's table of the three styles.",
        "Replace the throw. missingFields can filter the list of names, and the other two can call it.",
      ],
      wrong: [helpers([THEN, 'throw new Error("ensureFieldsThen is not written yet");'])],
    },
    {
      id: "style-broken",
      why: "The three styles differ in who refuses and who goes on. This one does not do what its callers will expect.",
      hints: [
        "For this style, who sends the 400, and how does the caller learn the result?",
        "Look at this helper's row in the lesson's table.",
        "missingFields only returns names. ensureFields sends 400 and returns false, or returns true. ensureFieldsThen sends 400, or calls then(body), and never both.",
      ],
      wrong: [
        helpers([THEN, "ensureFields(body, fields, res);\nthen(body);"]),
        helpers([THEN, THEN.replace("then(body)", "then()")]),
        helpers(["return missing.length === 0;", "return missing.length > 0;"]),
        helpers(["fields.filter(", "fields.toSorted().filter("]),
        helpers(['value.trim() === ""', "value.trim().length <= 1"]),
      ],
    },
    {
      id: "helper-out-of-scope",
      why: "This line uses a name that is not declared or imported here. A line that you moved may still name a variable of its old home. It throws only when it runs.",
      hints: [
        "Where is this name declared, now that the line has moved?",
        "Look at the line in the error. Your editor underlines it too.",
        "Use the helper's own parameter, pass the value in, or add the import.",
      ],
      wrong: [
        helpers([
          'refuse(res, 400, "The body must be JSON.");',
          'refuse(response, 400, "The body must be JSON.");',
        ]),
      ],
    },
    {
      id: "reply-without-stopping",
      why: "Sending a refusal stops nothing. The function that sends it must return, and so must the handler that called it.",
      hints: [
        "What is the next line that runs after the refusal?",
        "Look at each call of ensureFields, and at each refusal inside your parser.",
        "Write if (!ensureFields(…)) return; and put a return after every other refusal.",
      ],
      wrong: [
        server(
          [MESSAGE_FIELDS, 'ensureFields(body, ["user", "message"], res);'],
          ["tooLong(body.user, body.message)", "undefined"],
        ),
        helpers(['must be JSON.");\n      return;', 'must be JSON.");']),
        server(["if (problem) return refuse", "if (problem) refuse"]),
        server([MESSAGE_FIELDS, 'ensureFields(body, ["user", "message"], res);']),
        server(["body.id)) return refuse", "body.id)) refuse"]),
        helpers(["if (size > MAX_BODY_BYTES) return;", ""]),
      ],
    },
    {
      id: "length-limit-lost",
      why: "The starter refused a name or a message that is too long. That rule was lost when the code moved.",
      hints: [
        "Which checks did the starter's POST /message make, after the fields?",
        "Look for the call of tooLong. npm run compare 5 shows where it belongs.",
        "After the field check, call tooLong. If it gives a reason, refuse with 400 and return.",
      ],
      wrong: [server(["tooLong(body.user, body.message)", "undefined"])],
    },
    {
      id: "field-types-unchecked",
      why: "The field is there, and it is not usable text. It is not a string, or it is blank: empty, or only spaces.",
      hints: [
        "What does the lesson count as a missing field?",
        "Look at missingFields. The other two styles should get their rule from it.",
        'A field is missing unless its typeof is "string", and something is left after trim().',
      ],
      wrong: [helpers([RULE, "!(field in body)"]), helpers([RULE, "!value || !value.trim()"])],
    },
    {
      id: "absent-field-used",
      why: "A field that is not in the body is undefined. Your helper used it as text before it had checked that.",
      hints: [
        "What is body[field] when the body has no such field?",
        "Look at the line in the error. Which test runs first, and is it joined by || or by &&?",
        'Test the typeof first. With ||, the second test runs only when the value is a "string".',
      ],
      wrong: [helpers([RULE, RULE.replace("||", "&&")])],
    },
    {
      id: "unknown-reaction-accepted",
      why: 'Only "like" and "dislike" may pass. The in operator is not enough: it also finds what every object inherits, such as "constructor".',
      hints: [
        'What is "constructor" in {}? Try it in the browser\'s console.',
        "Look at the test of the reaction in POST /react.",
        "Use Object.hasOwn(counts, reaction), which looks at the object alone.",
      ],
      wrong: [server(["Object.hasOwn(counts, body.reaction)", "(body.reaction in counts)"])],
    },
    {
      id: "inherited-id",
      why: 'Every plain object seems to have "__proto__" and "constructor". Counting a like on one of those changes all objects in your server.',
      hints: [
        'What is chat.messages["__proto__"]?',
        "Look at the test that the message exists.",
        "Use Object.hasOwn(chat.messages, id).",
      ],
      wrong: [server(["Object.hasOwn(chat.messages, body.id)", "(body.id in chat.messages)"])],
    },
    {
      id: "unknown-id-accepted",
      why: "The request is well formed, and names a message that does not exist. The protocol's answer to that is 404.",
      hints: [
        "What did the starter do for an unknown id?",
        "Look for that test in POST /react. Was it lost when you moved code?",
        "After the field check, refuse with 404 unless the id is one of chat.messages' own.",
      ],
      wrong: [server(["!Object.hasOwn(chat.messages, body.id)", "false"])],
    },
    {
      id: "wrong-status",
      why: "The request did not get the status that the lesson asks for. Callers read the status to learn what they did wrong.",
      hints: [
        "Which of your lines sent this reply?",
        "If it is the refusal that you meant, look at its number. If it is a later line, look at why the earlier check let the request pass.",
        "Check the fields first, and answer 400. Only an id that is good text, and that no message has, gets 404.",
      ],
      wrong: [
        server(["refuse(res, 404,", "refuse(res, 400,"]),
        server(['["id", "reaction"]', '["reaction"]']),
      ],
    },
    {
      id: "field-not-checked",
      why: "Your three helpers count this field as missing when they are called alone. The handler let it through all the same.",
      hints: [
        "Which body and which names does the handler give to the helper?",
        "Look for a name that is not in the list, and for a String(…) that runs before the check.",
        "Give the helper the body as it was parsed, with both names. Stop when it finds one missing.",
      ],
      wrong: [server([REACT_FIELDS, `if (body.id) body.id = String(body.id);\n${REACT_FIELDS}`])],
    },
    {
      id: "work-lost",
      why: "The handler answered that all went well, and the chat did not change.",
      hints: [
        "What did the starter's handler do just before it answered ok?",
        "Look for chat.add in POST /message, and for chat.count in POST /react.",
        "Put that call inside the callback, after the checks and before the reply.",
      ],
      wrong: [
        server(["chat.add(body.user, body.message);", ""]),
        server(["chat.count(chat.messages[body.id], counts[body.reaction]);", ""]),
      ],
    },
  ],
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
        'chat.add(body.user, body.message);\n    res.type("text").send("ok");',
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
