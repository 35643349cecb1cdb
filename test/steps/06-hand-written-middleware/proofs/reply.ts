// Mistakes of steps 6 and 7 in the reply. The wrong programs are edits of step 6's solution.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const server = editsOf("server.ts");
const NOUN = 'subjects.length === 1 ? "subject" : "subjects"';

export const replyMistakes = {
  "second-line-missing": [server(["\\n\\n${describeSubjects(req.body)}", ""])],
  "anonymous-authenticated": [
    server(["return username ?", "return username !== undefined ?"]),
    server(["?? null", '?? "Anonymous"']),
  ],
  "name-not-used": [server(["(req.username)", "(req.userName)"])],
  "zero-subjects-colon": [server(["subjects.length > 0 ?", "subjects ?"])],
  plural: [
    server([NOUN, '"subject(s)"']),
    server([NOUN, 'subjects.length > 1 ? "subjects" : "subject"']),
    server([NOUN, 'subjects.length > 2 || !subjects.length ? "subjects" : "subject"']),
  ],
  "blank-line": [server(["\\n\\n", "\\n"])],
  "missing-full-stop": [server(["${list}.", "${list}"]), server(["${username}.", "${username}"])],
  wording: [
    server(['join(", ")', "join()"]),
    server(["information", "info"]),
    server(["\\n\\n", "\\n\\n    "]),
  ],
  "reply-is-html": [server(['res.type("text").send(`${d', "res.send(`${d"])],
  "stack-trace-page": [
    server([
      'res.status(400).type("text").send("The body must be a JSON array of strings.");',
      'next(Object.assign(new Error("Bad body"), { status: 400 }));',
    ]),
  ],
} satisfies WrongPrograms;
