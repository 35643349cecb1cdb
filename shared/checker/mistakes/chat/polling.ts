// Mistakes in asking for news.
export const pollingMistakes = {
  "never-polls": {
    why: "The server cannot speak first over HTTP. A page gets only what it asks for: once when it opens, and again and again for new messages.",
    hints: [
      "How many requests for messages does the Network tab show after ten seconds?",
      "Look in polling.ts. Is there a fetch, and what happens after its reply has been handled?",
      "Fetch the messages with await, and show each. To keep asking, put that in a while (true) loop. Until the server holds requests, add await pause(1000).",
    ],
  },
  "stops-when-quiet": {
    why: "When the chat is quiet, a poll ends with no news. After that reply, the page never asked again.",
    hints: [
      "What does your server send when a held request runs out of time?",
      "Follow that reply through the page's code. response.json() throws for an empty body.",
      "Ask again after every reply, also one with no messages.",
    ],
  },
  "signal-reused": {
    why: "One abort signal serves every poll. A signal that has aborted stays aborted, so each later fetch fails at once.",
    hints: [
      "How many signals does your page make, and how many requests?",
      "Look at where the signal, or its AbortController, is made. Is that inside the loop?",
      "Make a new signal for each fetch, just before you call it.",
    ],
  },
  "message-not-delivered": {
    why: "The page asks, and no reply holds this message. It was not stored, or the cursor skips it, or the route does not send what it finds.",
    hints: [
      "In the diagram, what does the page ask for, and what does it get?",
      "Log the cursor and the stored list in your route. A value from req.query is always text, or undefined.",
      "Turn the cursor into a number, and use 0 when there is none. Reply with all that comes after it. When a message is stored, answer every held request.",
    ],
  },
  "poll-not-woken": {
    why: "The message was stored while the server held this page's poll, and the server went on holding it.",
    hints: [
      "How does a held request learn that a message was stored?",
      "Look at whether the route calls listen, and whether addMessage calls every listener. Each page needs a listener of its own.",
      "Store the message, and then call each listener. In the route's listener, send the reply.",
    ],
  },
  "leaver-strands-poll": {
    why: "After one page had left, the server did not tell another page of the next news. With nobody leaving, it does.",
    hints: [
      "What exactly does your code remove when a page leaves?",
      'Look at the "close" listener, and for a variable or a place in a list that another request may have too.',
      "Keep what belongs to one held request inside its own handler, and remove only that.",
    ],
  },
  "answered-twice": {
    why: "A request was answered twice. A request has only one reply, but replying does not stop a listener or a timer. One of them ran later, and replied again.",
    hints: [
      "A poll has had its reply. What is still waiting to answer it?",
      "Look at the line in the error. Then look at the listener and the timer of a held poll.",
      "Whichever comes first must stop both: call clearTimeout, and the function that listen returned. If you reply at once, return.",
    ],
  },
  "polls-too-slowly": {
    why: "The page waits so long between two polls that a message takes more than ten seconds to show.",
    hints: [
      "How long is it from one request to the next, in the Network tab?",
      "Look at the number that you give to pause or setInterval. It counts milliseconds.",
      "Wait a second or two. If the server holds requests, pause only after a failure.",
    ],
  },
  "first-message-lost": {
    why: "Your page works when the chat has earlier messages. When it opens on an empty chat, the first message never shows.",
    hints: [
      "What is the cursor when there is no message yet?",
      "Look for code that reads the last item of an empty list, or that takes 0 for nothing, as if (!cursor) does.",
      "Let an empty chat have a cursor too, such as 0. Test for undefined, and not for a false value.",
    ],
  },
  "same-time-dropped": {
    why: "Both messages reached the page, and it shows only one. They have the same time, so a time cannot tell them apart.",
    hints: [
      "How does your page decide that it already has a message?",
      "Look for a comparison of times, or for a Set or Map of them.",
      "Compare an id or a position that the server gives. With a good cursor, there is nothing to skip.",
    ],
  },
  "double-slash-url": {
    why: "The address has two slashes where one belongs, so it does not match your route.",
    hints: [
      "What is the full address of the request, in the Network tab?",
      "Look for a base address that ends with / and a path that starts with /.",
      'The page and the server share an address, so "/messages" alone is enough.',
    ],
  },
  "first-load-hangs": {
    why: "The server holds a request although it has messages that this page has not seen. The page stays empty until somebody writes.",
    hints: [
      "When should a long poll not wait?",
      "Look at the top of the route, before the request is held.",
      "First work out what is new for this cursor. If there is anything, reply at once, and return.",
    ],
  },
  "lost-between-polls": {
    why: "For a moment after each reply, the page has no request waiting. A message that comes then must be found by the next poll.",
    hints: [
      "How does the server know what this page has not seen?",
      "Look at what the route does when a request arrives. Does it look in the store, or only wait?",
      "Have the page send a cursor. Reply at once with all that came after it, and wait only if there is nothing.",
    ],
  },
  "timestamp-cursor": {
    why: "A time is not a position. Two messages can have the same one, so asking for what is later skips the second. The page's clock is also not the server's.",
    hints: [
      "Can two messages have the same cursor?",
      "Look at what the page sends as its cursor, and how the server compares it.",
      "Count in place of timing: let the cursor be how many messages the page has been sent.",
    ],
  },
  "overlapping-polls": {
    why: "A second poll began before the first was answered. Both used the same cursor, or their replies came in the wrong order.",
    hints: [
      "What does setInterval do when a reply takes longer than the interval?",
      "Look at what starts each poll.",
      "Start the next poll only when the last has ended: a loop with await. Or skip messages that you already have.",
    ],
  },
  "poll-dies-on-error": {
    why: "fetch throws when the network fails. That ended your loop, and the page stays silent until it is reloaded.",
    hints: [
      "Which line asks again, and does it run when fetch throws?",
      "Look for a try and catch. Is it inside the loop, or around it?",
      "Catch the error inside the loop, wait a second or two, and go on with the same cursor.",
    ],
  },
} as const;
