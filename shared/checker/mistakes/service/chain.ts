export const chainMistakes = {
  "chain-skips": {
    why: "The call did not pass through every interceptor and reach the handler.",
    hints: [
      "What must happen when the first interceptor calls next?",
      "The rest of a chain is a shorter chain. Look for a way to say: run from this position on.",
      "Write a function of a position and a call. Past the last interceptor, it calls the handler. Otherwise it calls the interceptor at that position, with a next that runs from the position after.",
    ],
  },
  "never-ends": {
    why: "One of your functions never ends. It is in a loop that nothing stops, or it waits for a promise that nothing settles.",
    hints: [
      "Which of your functions does the failing check call?",
      "Look at each loop: what changes in every round? Look at each new Promise: does every way through it call resolve or reject?",
      "Follow what was tried through your code by hand. Where it goes round with nothing changing, return or throw.",
    ],
  },
  "chain-order": {
    why: "The first interceptor in the list must be the outermost: the first to begin, and the last to end.",
    hints: [
      "Which interceptor sees the call first?",
      "If you wrap one function in another, the one that you wrap last runs first.",
      "Start at position 0 and count up. Or, if you wrap, begin with the handler and the last interceptor.",
    ],
  },
  // https://github.com/koajs/compose/issues/84
  "result-lost": {
    why: "Somewhere a result is not returned. So the interceptors before that place cannot wait for it, and the caller never gets it.",
    hints: [
      "What does next give back to the interceptor that calls it?",
      "Look at each place, in chain and in only, where you call an interceptor, the handler or the rest of the chain.",
      "Each of those needs a return. An arrow function with braces returns nothing by itself.",
    ],
  },
  "changed-call-lost": {
    why: "An interceptor gave next a changed call, and the chain went on with the old one. The validate interceptor relies on this.",
    hints: [
      "Which call does the second interceptor get?",
      "Look at the parameters of the function that you pass as next.",
      "Give next a parameter, and pass that on to the rest of the chain.",
    ],
  },
  "chain-cannot-stop": {
    why: "The chain went on although an interceptor did not call next. So no interceptor could refuse a call by answering it.",
    hints: [
      "Who decides that the next interceptor runs: your chain, or the interceptor before it?",
      "Look for a place where the chain moves on by itself.",
      "Move on only inside next. If next is never called, return what the interceptor returned.",
    ],
  },
  "chain-shares-position": {
    why: "All calls share one record of how far the chain has got. The server makes one chain and uses it for everybody, so one call makes another skip interceptors.",
    hints: [
      "Where is your position kept, and how many calls can change it?",
      "Look for a variable outside the function that chain returns, or for a shift() on the list.",
      "Keep nothing between calls. Pass the position along as an argument.",
    ],
  },
  "chain-not-async": {
    why: "An interceptor or a handler may return a plain value, or throw at once. The chain and each next must still give a promise, or .then and .catch do not work on them.",
    hints: [
      "What does your chain return when the handler is an ordinary function that throws?",
      "Look at the function that calls the interceptors and the handler.",
      "Make that function async. It then turns every return and every throw into a promise.",
    ],
  },
  // https://github.com/juspay/neurolink/pull/828
  "retry-skips-interceptors": {
    why: "The second time that next was called, it did not run the same interceptors as the first time. A retry would then skip the timeout behind it.",
    hints: [
      "What is your position when an interceptor calls next for the second time?",
      "Look for a counter that goes up each time next is called.",
      "Give each interceptor its own next, which always runs from the position after that interceptor.",
    ],
  },
  "only-not-selective": {
    why: "only must use the interceptor for its own method, and pass every other call straight on.",
    hints: [
      "What should happen to a call of another method?",
      "only returns an interceptor: a new function of call and next.",
      "If call.method is the method, return interceptor(call, next). Otherwise return next(call).",
    ],
  },
  "chain-repeats": {
    why: "An interceptor or the handler ran more than once for one call. Each next must begin with the interceptor after the one that calls it.",
    hints: [
      "Which function runs when the first interceptor calls next?",
      "Look at the position that you pass on. Also look for a loop that calls every interceptor: only next may move on.",
      "Call just one interceptor, and give it a next that runs from its position + 1.",
    ],
  },
  "next-not-a-function": {
    why: "An interceptor gets two arguments: the call, and then a function that runs the rest of the chain. It got something else in place of that function.",
    hints: [
      "Who should start the rest of the chain: you, or the interceptor?",
      "Look at the second argument that you give to an interceptor. Do you call something there, where you should pass a function?",
      "Pass a new function: (passedOn) => …, with the rest of the chain inside it.",
    ],
  },
} as const;
