// What a socket must wait for, survive and refuse. The wrong programs are edits of step 3's solution.
import { editsOf, type WrongPrograms } from "../edits.ts";
import { ADD, OPENED, page, sendBySocket, sockets, WHEN_OPEN } from "./socket-edits.ts";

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
  ],
} satisfies WrongPrograms;
