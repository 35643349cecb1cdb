// Mistakes of steps 6 and 7 in reading a request.
export const requestMistakes = {
  "not-mounted": {
    why: "No middleware ran before your handler. Express only runs one that you have written, and mounted before the handler.",
    hints: [
      "How does Express know that your function exists?",
      "Look at the lesson's requireTicket example, and at where its route names it.",
      'Write a function (req, res, next) that sets the value and calls next(). Name it in the route, with no brackets: app.post("/", yours, handler).',
    ],
  },
  "username-not-set": {
    why: "None of the functions that Express ran gave req.username a value. The middleware for it is not mounted before the handler, or did not reach that line.",
    hints: [
      "Is your middleware for the name in the list of what Express ran?",
      'If not, look at where you mount it. If it is, log req.get("X-Username") in it, and look at the line that should store that.',
      "Mount it before the handler, and let it always set req.username: to the header, or to null.",
    ],
  },
  "header-not-read": {
    why: "The header's value did not reach req.username. Node stores the names in req.headers in lower case.",
    hints: [
      "What does console.log(req.headers) show?",
      "Compare the name in that log with the name in your code, letter by letter.",
      'Use req.get("X-Username"), or req.headers["x-username"].',
    ],
  },
  "wrong-property": {
    why: "The value is not where the task asks for it. Other middlewares and handlers will look in req.username and req.body.",
    hints: [
      "Which two properties does the task name?",
      "Look at the line that stores the value. Capital letters count.",
      "Store the name in req.username and the parsed array in req.body, and read them there in the handler.",
    ],
  },
  "undefined-not-null": {
    why: "The task asks for null. It says that you looked and there was no name. undefined could also mean that the middleware never ran.",
    hints: [
      "What does reading a header give when the header is not there?",
      "Look at what your middleware does for a request with no X-Username.",
      "Add ?? null after you read the header.",
    ],
  },
  "middleware-called-directly": {
    why: "The task asks for two separate middlewares that Express runs. Here one function does both jobs, or your own code calls them.",
    hints: [
      "Who calls your two functions: you, or Express?",
      "Look at the arguments of app.post and app.use.",
      'Write one function for each job, and list them: app.post("/", first, second, handler).',
    ],
  },
  "state-leak": {
    why: "A variable outside the request holds a caller's data. All requests share it, so one caller gets another's.",
    hints: [
      "Which of your variables are made once, and which for each request?",
      "Look for a let or an array at the top level of the file.",
      "Declare it inside the middleware, or keep the value on req.",
    ],
  },
  "non-strings-accepted": {
    why: "The body is an array, but not everything in it is a string.",
    hints: [
      "Do you check the items, or only the array?",
      "Look at your condition. Does it hold for every item, or for just one?",
      'Use every, with typeof item === "string".',
    ],
  },
  "object-not-array": {
    why: "Valid JSON can also be an object, a string, a number or null. Only an array may pass.",
    hints: [
      'What does JSON.parse return for {"a": 1}, and for "Bees"?',
      'Look at how you test for an array. typeof gives "object" for arrays, objects and null.',
      "Test with Array.isArray first, and refuse when it is false.",
    ],
  },
  "broken-json-accepted": {
    why: "This body is not JSON at all, and nothing refused it.",
    hints: [
      "What does your code do when there is nothing that can be parsed?",
      'Look at your catch, and for a default such as [] or "[]".',
      "Refuse with 400, as for any other body that is not an array of strings.",
    ],
  },
  "rejects-with-500": {
    why: "A 5xx status says that the server is at fault. A bad body is the caller's fault, and that is a 4xx.",
    hints: [
      "Whose fault is a bad body?",
      "Look at the status that you send. An error that is thrown or passed to next becomes 500.",
      "Send res.status(400) with a short reason, and return.",
    ],
  },
  "rejects-with-success": {
    why: "The status is 200, which means success. A program that calls yours reads the status, not the words.",
    hints: [
      "Which status does res.send use if you set none?",
      "Look at the line that refuses a bad body. Is there one yet?",
      "Call res.status(400) before send.",
    ],
  },
  "empty-list-refused": {
    why: "An empty array is an array of strings: nothing in it breaks the rule. The lesson gives its reply.",
    hints: [
      "What should the reply to [] be?",
      "Look for a test of the array's length in your parser.",
      "Let an empty array pass, and say 0 subjects in the handler.",
    ],
  },
  "reply-without-stopping": {
    advice: true,
    why: "Sending a reply does not end your function. The lines after it ran, for a request that you had refused.",
    hints: [
      "What is the next line that runs after your refusal?",
      "Look at each place that sends a 4xx.",
      "Put return straight after it.",
    ],
  },
  "parser-on-every-request": {
    advice: true,
    why: "Your body middleware runs for every request, even one that has no body and no route. It hides the 404.",
    hints: [
      "Which requests does app.use apply to?",
      "Look at where the body middleware is mounted.",
      'Mount it on the route that needs it: app.post("/", …).',
    ],
  },
  "route-not-root": {
    advice: true,
    why: "The lesson's command goes to /, and your route is somewhere else. The other checks used your address.",
    hints: [
      "Which address does the lesson's curl command ask for?",
      "Look at the first argument of app.post.",
      'Make it "/".',
    ],
  },
} as const;
