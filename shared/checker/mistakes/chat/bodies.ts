// Mistakes of step 5 in reading a body.
export const bodyMistakes = {
  "latin1-body": {
    why: "Each byte was turned into a letter of its own. In UTF-8, the usual way to store text, ë is two bytes and an emoji is four.",
    hints: [
      "How many bytes is the text Zoë?",
      "Look at the line that turns bytes into text. String.fromCharCode knows nothing of UTF-8.",
      'Keep the chunks in an array. At the end, use Buffer.concat(chunks).toString("utf8").',
    ],
  },
  "big-body-crash": {
    why: "The three dots pass every byte as an argument of its own, and a call can take only so many.",
    hints: [
      "How many arguments does f(...bytes) have, for a body of 500 kB?",
      "Look for ... in the code that reads the body.",
      "Keep whole chunks, and join them with Buffer.concat. Count their length too, and answer 413 past MAX_BODY_BYTES.",
    ],
  },
  "null-body-crash": {
    why: 'null is valid JSON, and typeof null is "object". So is typeof []. Neither has fields.',
    hints: [
      "What is typeof null?",
      "Look at the test that the parsed body is an object.",
      "Refuse null and arrays too. isJsonObject, from shared/chat/server.ts, does that.",
    ],
  },
  "first-chunk-only": {
    why: "This body is accepted when it comes whole, and not when it comes in two chunks. On a slow network, any body can be split.",
    hints: [
      "How do you know that the whole body has arrived?",
      'Look at what you do in the "data" listener.',
      'On "data", only add the chunk to a list. Join the list and parse it on "end".',
    ],
  },
  "chunks-joined-with-comma": {
    why: "Both chunks were read, and a comma was put between them. A list does that when it is turned into text.",
    hints: [
      'What does String(["Be", "es"]) give?',
      "Look at the line that turns your list of chunks into text.",
      "Join the bytes with Buffer.concat(chunks), and call toString on the result.",
    ],
  },
  "state-leak": {
    why: "This request works alone, and not after or beside another. So a variable outside the request holds something of one caller's, and all requests share it.",
    hints: [
      "Which of your variables are made once, and which for each request?",
      "Look for a let or an array at the top level of helpers.ts.",
      "Declare it inside the function that uses it.",
    ],
  },
  "split-utf8": {
    advice: true,
    why: "Each chunk was turned into text alone. When a character's bytes are in two chunks, both halves become �.",
    hints: [
      "What does half of an emoji look like as text?",
      'Look at the "data" listener. text += chunk decodes that chunk at once.',
      "Keep the Buffers, join them with Buffer.concat, and decode once at the end.",
    ],
  },
  "size-not-summed": {
    advice: true,
    why: "Your limit looks at each chunk by itself. Many small chunks can still fill the server's memory.",
    hints: [
      "What is your size after the second chunk?",
      'Look at the "data" listener, and at where the size is declared.',
      "Declare the size before the listener, and write size += chunk.length in it.",
    ],
  },
  "no-size-limit": {
    advice: true,
    why: "Your parser keeps a body of any size, so one caller can fill the server's memory.",
    hints: [
      "What happens if somebody sends ten gigabytes?",
      'Look at the "data" listener. chunk.length is the number of bytes in a chunk.',
      "Add up the lengths. Past MAX_BODY_BYTES, keep no more chunks, and answer 413, once.",
    ],
  },
} as const;
