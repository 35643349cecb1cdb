import { bodyMistakes } from "./chat/bodies.ts";
import type { Explanations } from "./mistake.ts";

export default {
  hints: [
    "Did this work before your last move of code?",
    "Send the request from the failure, and log the body at the start of the handler's callback.",
    "Move one piece at a time, and change nothing while you move it. Fix a bug only when the moved code passes as before.",
  ],
  mistakes: {
    ...bodyMistakes,
    "helpers-not-used": {
      why: "A handler still does this work itself. While there are two copies, each bug must be fixed twice.",
      hints: [
        "Which lines are the same in both handlers?",
        "Look at the TODO for this task, and at the handlers in the lesson.",
        "Move those lines into the helper, import it in server.ts, and call it in both handlers. What was left of the handler goes inside the callback.",
      ],
    },
    "helper-not-written": {
      why: "This helper still throws the error that it came with.",
      hints: [
        "What does the comment above this helper promise?",
        "Look at its TODO in helpers.ts, and at the lesson's code for the three styles.",
        "Replace the throw. missingFields can filter the list of names, and the other two can call it.",
      ],
    },
    "body-not-read": {
      why: "Your handler looked at req.body, and it was undefined. In this step nothing sets it: your parser gives the body to its callback.",
      hints: [
        "Where does parseRequestAsJsonObject put the body that it has read?",
        "Look for req.body in the handler, and at the parameter of the callback.",
        "Write parseRequestAsJsonObject(req, res, (body) => { … }), and use body inside those braces.",
      ],
    },
    "wrong-field-read": {
      why: "missingFields does not look up the names that it is given. body.x reads the field that is called x. body[x] reads the field whose name is in the variable x.",
      hints: [
        "Which field did your helper look for, and where did that name come from?",
        "Look at the line that reads from body. Log the name, and the value that you get.",
        "Take each name in fields, with filter or with for…of. Read its value with square brackets and no quotes: body[field].",
      ],
    },
    "missing-list-wrong": {
      why: "missingFields must return an array of the names that are missing, in the order of fields. With none missing, that array is empty.",
      hints: [
        "Follow the call above through your function by hand. What does it return, and when?",
        "Log each name, its value, and the result of your test. Then look at each return, also inside a callback.",
        "Return fields.filter(…). Its callback returns true for a missing field: one whose value is not a string, or is empty after trim().",
      ],
    },
    "style-broken": {
      why: "This helper does not do what its callers will expect. Follow the call above through it, line by line. First see which fields it finds missing, and then who refuses and who goes on.",
      hints: [
        "For this style, who sends the 400, and how does the caller learn the result?",
        "Compare each branch with the comment above this helper. If you test a list, test its length: even an empty list counts as true.",
        "ensureFields sends 400 and returns false, or returns true. ensureFieldsThen sends 400, or calls then(body), and never both.",
      ],
    },
    "res-before-fields": {
      why: "The idea is right, and two parameters have changed places. Some courses write (body, res, fields). Here the fields come second: (body, fields, res).",
      hints: [
        "In which order does the lesson give body, fields and res?",
        "Look at the helper's first line in helpers.ts, and at each call of it.",
        'The function begins ensureFields(body: JsonObject, fields: string[], res: Response), and a call is ensureFields(body, ["user"], res). ensureFieldsThen is the same, with its callback last.',
      ],
    },
    "helper-out-of-scope": {
      why: "This line uses a name that is not declared or imported here. A line that you moved may still name a variable of its old home. It throws only when it runs.",
      hints: [
        "Where is this name declared, now that the line has moved?",
        "Look at the line in the error. Your editor underlines it too.",
        "Use the helper's own parameter, pass the value in, or add the import.",
      ],
    },
    "reply-without-stopping": {
      why: 'Sending a refusal stops nothing. The function that sends it must return, and so must the handler that called it. A request\'s "data" and "end" events also go on after a refusal.',
      hints: [
        "What is the next line that runs after the refusal?",
        "Look at each call of ensureFields, and at each refusal inside your parser.",
        "Write if (!ensureFields(…)) return; and put a return after every other refusal.",
      ],
    },
    "length-limit-lost": {
      why: "The starter refused a name or a message that is too long. That rule was lost when the code moved.",
      hints: [
        "Which checks did the starter's POST /message make, after the fields?",
        "Look for the call of tooLong. npm run compare 5 shows where it belongs.",
        "After the field check, call tooLong. If it gives a reason, refuse with 400 and return.",
      ],
    },
    "field-types-unchecked": {
      why: "The field is there, and it is not usable text. It is not a string, or it is blank: empty, or only spaces.",
      hints: [
        "What does the lesson count as a missing field?",
        "Look at missingFields. The other two styles should get their rule from it.",
        'A field is missing unless its typeof is "string", and something is left after trim().',
      ],
    },
    "absent-field-used": {
      why: "A field that is not in the body is undefined. Your helper used it as text before it had checked that.",
      hints: [
        "What is body[field] when the body has no such field?",
        "Look at the line in the error. Which test runs first, and is it joined by || or by &&?",
        'Test the typeof first. With ||, the second test runs only when the value is a "string".',
      ],
    },
    "unknown-reaction-accepted": {
      why: 'Only "like" and "dislike" may pass. The in operator is not enough: it also finds what every object inherits, such as "constructor".',
      hints: [
        'What is "constructor" in {}? Try it in the browser\'s console.',
        "Look at the test of the reaction in POST /react.",
        "Use Object.hasOwn(counts, reaction), which looks at the object alone.",
      ],
    },
    "inherited-id": {
      why: 'Every plain object seems to have "__proto__" and "constructor". Counting a like on one of those changes all objects in your server.',
      hints: [
        'What is chat.messages["__proto__"]?',
        "Look at the test that the message exists.",
        "Use Object.hasOwn(chat.messages, id).",
      ],
    },
    "unknown-id-accepted": {
      why: "The request is well formed, and names a message that does not exist. The protocol's answer to that is 404.",
      hints: [
        "What did the starter do for an unknown id?",
        "Look for that test in POST /react. Was it lost when you moved code?",
        "After the field check, refuse with 404 unless the id is one of chat.messages' own.",
      ],
    },
    "wrong-status": {
      why: "The request did not get the status that the lesson asks for. Callers read the status to learn what they did wrong.",
      hints: [
        "Which of your lines sent this reply?",
        "If it is the refusal that you meant, see that res.status gets the right number. If it is a later line, look at why the earlier check let the request pass.",
        "Check the fields first, and answer 400. Only an id that is good text, and that no message has, gets 404.",
      ],
    },
    "field-not-checked": {
      why: "Your three helpers count this field as missing when they are called alone. The handler let it through all the same.",
      hints: [
        "Which body and which names does the handler give to the helper?",
        "Look for a name that is not in the list, and for a String(…) that runs before the check.",
        "Give the helper the body as it was parsed, with both names. Stop when it finds one missing.",
      ],
    },
    "never-replies": {
      why: "A request got no answer. Every path through a handler and its helpers must end in a reply.",
      hints: [
        "Follow this request through the handler and each helper. What is the last line that runs?",
        "Put a console.log at the start of the handler, of each helper and of each callback. The last one that prints is where the request stops.",
        "A helper must refuse or call then(body). A handler may return early only after a refusal: if (!ensureFields(…)) return; Its last line sends ok.",
      ],
    },
    "work-lost": {
      why: "The handler answered that all went well, and the chat did not change.",
      hints: [
        "What did the starter's handler do just before it answered ok?",
        "Look for chat.add in POST /message, and for chat.count in POST /react.",
        "Put that call inside the callback, after the checks and before the reply.",
      ],
    },
  },
} satisfies Explanations;
