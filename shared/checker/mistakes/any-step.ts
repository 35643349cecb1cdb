import type { Explanations } from "./mistake.ts";

export default {
  mistakes: {
    "does-not-compile": {
      why: "None of the code can run until this is fixed. If a bracket, a quote or a comma is missing, that is often just before the place that is named.",
      hints: [
        "Does your editor underline anything in red?",
        "Look at the line in the message, and at the line before it.",
        "For an import, the other file needs export before that name, and you import it inside { }. Otherwise give every ( [ { and quote its partner, and look for a missing comma. Undo your last edit to see if the error goes.",
      ],
    },
    "crashes-on-start": {
      why: "The program ended before it listened, so nothing could be sent to it.",
      hints: [
        "What does the error say is missing or wrong?",
        "Look at the line in the message. Where does each name on it come from?",
        '"x is not defined" needs an import or a declaration. "Cannot access x before initialization" means that x is used above the line that makes it. "Cannot find" means that an import is spelled wrongly. If the line mounts a middleware of yours, name it with no brackets.',
      ],
    },
    "browser-name-reused": {
      why: "A top-level variable of a plain script belongs to the window, and the window has some names already, such as name, status, top and history. Give the variable another name.",
      hints: [
        "What does the console show if you log that variable just after you set it?",
        "Look at the variables that are declared outside every function.",
        'Rename it, for example to nameBox. Or load the script with type="module".',
      ],
    },
    "dialog-left-open": {
      why: "A modal dialog blocks the rest of the page until its close() is called. Hiding it is not enough.",
      hints: [
        "After you have answered the dialog, can you click in the message box?",
        "Look at what runs when the dialog's button is pressed.",
        "Call the dialog's close() there.",
      ],
    },
    "package-not-listed": {
      advice: true,
      why: "npm install brings only what package.json lists. On another computer, or on a host, the server stops at this import.",
      hints: [
        "Which packages does the server import, and which does package.json list?",
        'Look under "dependencies" in the package.json that is nearest to the server.',
        "Run the command in the message. It adds the package to package.json. Commit that file.",
      ],
    },
    "never-listens": {
      why: "The program never started to listen on a port, so nothing could reach it.",
      hints: [
        "Which line makes the server wait for requests, and does the program get there?",
        "Look at the end of server.ts. Then look above it for a loop or an await that never ends.",
        "The last thing that the file does should be a call of listen(port), outside any function.",
      ],
    },
    "never-replies": {
      why: "A request got no answer. Every path through a middleware or handler must end, in a reply or in next().",
      hints: [
        "Follow this request through your code by hand. What is the last line that runs?",
        "Put a console.log at the start of each middleware and handler, and in each branch. The last one that prints is where the request stops.",
        "End every branch with next() or with a reply. res.status(400) alone sends nothing: add .send(…).",
      ],
    },
    "crashes-on-request": {
      why: "One request ended the whole server, for every user. Express catches an error in a handler, but not one in a callback that runs later.",
      hints: [
        "What is special about this request, and which line did not expect it?",
        "Look at the line in the message. Is it inside a callback, such as an event listener or a timer?",
        "Check the value before you use it, or put try and catch inside the callback. Send a 4xx, and return.",
      ],
    },
    "valid-request-500": {
      why: "The request was fine, but your code threw an error while it handled it.",
      hints: [
        "What does the error say, and which value is not what you thought?",
        "Look at the line in the error. Log each value that it uses, just above it.",
        '"Cannot read properties of undefined" means that the thing before the dot was never set. Check its spelling, and that whatever sets it runs first. "is not a function" means that the name is misspelled, or that the thing before the dot is something else, as when req and res have changed places.',
      ],
    },
    "valid-request-refused": {
      why: "This request is a correct one, and your server refused it.",
      hints: [
        "Which of your checks sends this reply, and what did it see?",
        "Log the value that this check is given. Is it the parsed body, and has it the names that the check asks for?",
        "If the value is wrong, look at the line that passes it on, and at what must run before that. If it is right, try each part of the condition on it: one may be the wrong way round.",
      ],
    },
    "route-missing": {
      why: "Your server has no route for this method and address.",
      hints: [
        "Which method and address does the request have, and which routes does your server have?",
        "Compare them letter by letter. Look at your app.get and app.post lines, and at the fetch if your page sent it.",
        'A POST needs app.post("/the-address", …). The address starts with a slash.',
      ],
    },
    "type-error": {
      advice: true,
      why: "TypeScript sees a way for the program to go wrong. New to types? Read docs/typescript.md.",
      hints: [
        "Which type does this value have, and which type is needed here?",
        "In your editor, hold the pointer over the name on that line. docs/typescript.md says how to read the error, and lists the common ones.",
        "Give each parameter a type. Handle null or undefined with an if, or with ??. For an unknown, test its typeof first. Avoid any and as: they only hide the problem. docs/typescript.md has an example of each.",
      ],
    },
  },
} satisfies Pick<Explanations, "mistakes">;
