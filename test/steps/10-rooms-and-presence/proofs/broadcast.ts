import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const broadcast = editsOf("broadcast.ts");
const ENCODE = "const frame = textFrame(JSON.stringify(envelope));";
const EACH_READER = "for (const reader of readers) {";
const LATER = "setImmediate(writeAll)";

export const broadcastMistakes = {
  "frames-go-astray": [
    broadcast(
      [EACH_READER, `setImmediate(() => { ${EACH_READER}`],
      ["else waiting.set(reader, [frame]);", "else waiting.set(reader, [frame]); } }); {"],
    ),
  ],
  "written-too-late": [broadcast([LATER, "setTimeout(writeAll, 10)"])],
  "queue-not-reset": [
    broadcast(["waiting.clear();", ""]),
    broadcast(
      [
        "if (waiting.size === 0) setImmediate(writeAll);",
        "if (!isComing) setImmediate(writeAll); isComing = true;",
      ],
      ["function writeAll", "let isComing = false;\nfunction writeAll"],
    ),
  ],
  "encoded-for-each": [broadcast([ENCODE, ""], [EACH_READER, `${EACH_READER}\n${ENCODE}`])],
  "one-write-per-frame": [broadcast([LATER, "queueMicrotask(writeAll)"])],
  "frames-never-written": [
    broadcast([LATER, ";"]),
    broadcast(["waiting.size === 0", "waiting.size !== 0"]),
  ],
  "not-a-frame": [
    broadcast(["Buffer.concat(frames)", 'frames.join("")']),
    broadcast([ENCODE, "const frame = Buffer.from(JSON.stringify(envelope));"]),
  ],
  "frames-lost": [broadcast(["if (frames) frames.push(frame);\n      else ", ""])],
  "readers-never-forgotten": [
    broadcast(
      ["waiting.clear();", "for (const frames of waiting.values()) frames.length = 0;"],
      ["if (waiting.size === 0) ", ""],
      ["reader.write(", "if (frames.length > 0) reader.write("],
    ),
  ],
} satisfies WrongPrograms;
