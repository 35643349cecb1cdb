// The explanations here must not give step 7's puzzle away. Only the hints may, by degrees.
import type { Explanations, Hints } from "./mistake.ts";

const UNSET_BODY: Hints = [
  "What is req.body when the old command arrives?",
  "Log req.body straight after express.json(), and send the old command.",
  "express.json() can leave req.body undefined. Treat that like any other body that is not an array: refuse it with 400.",
];

export default {
  hints: [
    "What did the old parser do that express.json() does not?",
    "Log req.body straight after express.json(), and send the request from the failure.",
    "The route needs three middlewares: the name, express.json(), and one of yours that checks the array.",
  ],
  mistakes: {
    "express-json-not-used": {
      why: "A hand-written parser still reads the body. In this step, express.json() takes over that job.",
      hints: [
        "Which part of your middleware reads and parses, and which part checks the result?",
        'Look at TODO 1 in server.ts. Everything with "data", "end" and JSON.parse can go.',
        "Put express.json() in the route, with its brackets. After it, keep a small middleware that only checks req.body.",
      ],
    },
    "express-json-not-called": {
      why: "express.json is not itself a middleware. It is a function that makes one, so it must be called.",
      hints: [
        "What does the lesson say that express.json() returns?",
        "Look at how you wrote it in the route, or in app.use.",
        "Add the brackets: express.json(). Your own middlewares still get none.",
      ],
    },
    "rule-before-parser": {
      why: "Your code looked at req.body before express.json() had run, so there was nothing in it yet. Express runs functions in the order that you mount them.",
      hints: [
        "Is express.json() in the list of what Express ran?",
        "Compare the order of your app.use and app.post lines with the lesson's picture.",
        "Mount express.json() first, then your rule, then the handler.",
      ],
    },
    "body-not-read": {
      why: "Nothing has read the body, so req.body is undefined. The old parser is gone, and express.json() is not mounted in its place.",
      hints: [
        "Is express.json() in the list of what Express ran?",
        "Look at what you do with the middleware that express.json() returns.",
        "Give it to Express before your rule: in the route's list, or with app.use above the route.",
      ],
    },
    "stream-read-twice": {
      why: "A body can be read only once. express.json() has read it, and your old parser still waits for it.",
      hints: [
        'Can an "end" event come a second time?',
        "Look at the middleware that runs after express.json().",
        'Delete its "data" and "end" listeners. The parsed body is already in req.body.',
      ],
    },
    "parsed-twice": {
      why: "express.json() has already parsed the body. JSON.parse takes text, so it fails when it is given the result.",
      hints: [
        "What type has req.body after express.json() has run?",
        "Look at your call of JSON.parse. Log typeof req.body just above it.",
        "Delete that call, with its try and catch. Check req.body as it is.",
      ],
    },
    "validation-deleted": {
      why: "express.json() parses JSON, and knows nothing of your rule. The body must still be an array of strings.",
      hints: [
        "What else did the old parser do, after it had parsed?",
        "Look at what runs between express.json() and the handler.",
        "Add a middleware there that refuses with 400 unless req.body is an array, and every item is a string.",
      ],
    },
    "body-undefined-500": {
      why: "Step 6's command now makes your code throw. The server should refuse it calmly, with a 4xx.",
      hints: UNSET_BODY,
    },
    "silent-empty": {
      why: "The command asked about Bees, and got a success that is not about Bees. A refusal would tell the caller that something is wrong.",
      hints: UNSET_BODY,
    },
    "urlencoded-added": {
      why: "A second parser was added, so that the old command gets a success. The task is to change the command, not the server.",
      hints: [
        "What does req.body hold when that parser has run? Is it what the caller meant?",
        "Look at which parsers you mount.",
        "Keep only express.json(). Let the old command be refused, and fix it in curl.sh.",
      ],
    },
    "accepts-any-type": {
      why: "The server was changed so that the old command works. The task is to change the command.",
      hints: [
        "You found the cause. Which side is really at fault?",
        "Look at what you pass to express.json, and at anything that changes the request before it.",
        "Call express.json() with no options, and make the command in curl.sh say what its body is.",
      ],
    },
    "curl-not-fixed": {
      why: "This command worked in step 6, and does not work now. Finding out why is this step's puzzle.",
      hints: [
        "The body is the same as before. What else does a request carry, that express.json() might look at?",
        "Add -v to the command, and read each line that starts with >. One of them describes the body. Is it true?",
        "express.json() reads only bodies whose Content-Type is application/json, and --data says that the body is a form. Add that header with -H.",
      ],
    },
    "curl-request-changed": {
      why: "The command no longer asks the same thing: a POST to your route, from Ahmed, about Bees.",
      hints: [
        "What else did you change in the command?",
        "Compare its address, its X-Username header and its body with step 6's. Look closely at the quotes.",
        `Keep --data and -H "X-Username: Ahmed" as step 6 has them for your shell, and give each header an -H of its own.`,
      ],
    },
    "curl-unreadable": {
      why: "The check could not tell which request the command in curl.sh would send.",
      hints: [
        "Does the command work when you paste it into a terminal?",
        "Look at the part that the message names. Is each quote closed, and is the whole command on one line?",
        "Keep one command in the file. The options -X, -H and --data are enough.",
      ],
    },
  },
} satisfies Explanations;
