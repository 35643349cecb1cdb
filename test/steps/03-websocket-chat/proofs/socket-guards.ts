// What a socket must wait for, survive and refuse. The wrong programs are edits of step 3's solution.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";
import { ADD, OPENED, page, sendBySocket, sockets, WHEN_OPEN } from "./socket-edits.ts";

const stoppedBy = (keep: string, stop: string) =>
  sockets(
    ['connection.on("close", stopListening);', `${keep}\nconnection.on("close", () => ${stop});`],
    ["export function attachSockets", "const stops = [];\nexport function attachSockets"],
  );

export const socketGuardMistakes = {
  "send-before-open": [
    page([OPENED, `${OPENED}\nsocket.send('{"command":"hello"}');`]),
    sendBySocket("(text) => (socket.send(text), true)"),
  ],
  "bad-frame-crash": [
    sockets(["obey(parseFrame(frame))", "obey(JSON.parse(frame.utf8Data))"]),
    sockets(["!isJsonObject(envelope)", "envelope === undefined"]),
    sockets([
      ADD,
      "return addMessage({ user: envelope.message.user, message: envelope.message.message });",
    ]),
  ],
  "socket-skips-validation": [
    ...[{}, sendBySocket(WHEN_OPEN)].map((sending) => ({
      ...sending,
      ...sockets([ADD, "return addMessage(Object(envelope.message), true);"]),
      ...editsOf("store.ts")(
        ["(input: unknown)", "(input: unknown, trusted = false)"],
        ["if (!isJsonObject(input) ||", "if (!trusted) if (!isJsonObject(input) ||"],
        ["tooLong(input.user, input.message)", "undefined"],
      ),
    })),
    {
      ...sendBySocket(WHEN_OPEN),
      ...sockets([
        ADD,
        'return addMessage({ ...envelope.message, user: envelope.message?.user?.trim?.() || "?" });',
      ]),
    },
  ],
  "leaver-breaks-others": [
    sockets(
      ["const stopListening = listen", "stopListening = listen"],
      ['"close", stopListening', '"close", () => stopListening()'],
      ["export function attachSockets", "let stopListening;\nexport function attachSockets"],
    ),
    // A place in a list, which is wrong once an earlier page has left.
    stoppedBy("const place = stops.push(stopListening) - 1;", "stops.splice(place, 1)[0]?.()"),
    // The oldest page is taken for the one that left.
    stoppedBy("stops.push(stopListening);", "stops.shift()()"),
    // A number that is given twice once a page has left.
    stoppedBy(
      "const id = Object.keys(stops).length;\nstops[id]?.();\nstops[id] = stopListening;",
      "(stopListening(), delete stops[id])",
    ),
  ],
} satisfies WrongPrograms;
