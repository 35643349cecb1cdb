import type { Mistake } from "../../../shared/checker/mistakes/explanations.ts";
import { editsOf } from "../edits.ts";

const broadcast = editsOf("broadcast.ts");
const ENCODE = "const frame = textFrame(JSON.stringify(envelope));";
const EACH_READER = "for (const reader of readers) {";
const LATER = "setImmediate(writeAll)";

export const broadcastMistakes: Mistake[] = [
  {
    id: "frames-go-astray",
    why: "A reader got a frame that was not sent to it. A room's Set can change before the end of the turn.",
    hints: [
      "Ben leaves and Cy joins after a message is sent. Which of them should get it?",
      "Look at when you go through `readers`, and at whether two readers share one array.",
      "Go through `readers` at once. Keep a Map from each reader to an array of its own frames.",
    ],
    wrong: [
      broadcast(
        [EACH_READER, `setImmediate(() => { ${EACH_READER}`],
        ["else waiting.set(reader, [frame]);", "else waiting.set(reader, [frame]); } }); {"],
      ),
    ],
  },
  {
    id: "written-too-late",
    why: "The frames were still waiting at the end of the turn. That adds delay, and a socket that is closing loses its last frames.",
    hints: [
      "What is the earliest moment at which this turn can add no more frames?",
      "Look at how you put off the writing.",
      "Use setImmediate, and not setTimeout.",
    ],
    wrong: [broadcast([LATER, "setTimeout(writeAll, 10)"])],
  },
  {
    id: "queue-not-reset",
    why: "The first turn works, and the second does not. Something from the first is still there.",
    hints: [
      "What do your Map and your flag hold after the writing?",
      "Look at the end of the function that writes.",
      "Clear the Map there. If you have a flag that says a write is coming, clear that too.",
    ],
    wrong: [
      broadcast(["waiting.clear();", ""]),
      broadcast(
        [
          "if (waiting.size === 0) setImmediate(writeAll);",
          "if (!isComing) setImmediate(writeAll); isComing = true;",
        ],
        ["function writeAll", "let isComing = false;\nfunction writeAll"],
      ),
    ],
  },
  {
    // https://github.com/websockets/ws/issues/617
    id: "encoded-for-each",
    why: "Every reader gets the same bytes, and they are made again for each.",
    hints: [
      "Which part of your loop does not depend on the reader?",
      "Look at where you call JSON.stringify and textFrame.",
      "Call both once, before the loop.",
    ],
    wrong: [broadcast([ENCODE, ""], [EACH_READER, `${EACH_READER}\n${ENCODE}`])],
  },
  {
    // https://github.com/websockets/ws/pull/2214
    id: "one-write-per-frame",
    why: "A write costs much the same for one frame as for ten. Promises and process.nextTick run too early to gather a turn's frames.",
    hints: [
      "How many times is write called for a reader that has ten frames waiting?",
      "Look at when the writing starts, and at what you give to write.",
      "Start it with setImmediate. Join each reader's frames with Buffer.concat, and write once.",
    ],
    wrong: [broadcast([LATER, "queueMicrotask(writeAll)"])],
  },
  {
    id: "frames-never-written",
    why: "Frames were given to broadcast, and nothing was written to their readers.",
    hints: [
      "What makes your function that writes run, when a turn has only one frame?",
      "Look at the test before setImmediate, at where a reader's first frame is kept, and at the line that calls write.",
      "When the first frame of a turn comes, call setImmediate with the function that writes. Pass that function, and do not call it.",
    ],
    wrong: [broadcast([LATER, ";"]), broadcast(["waiting.size === 0", "waiting.size !== 0"])],
  },
  {
    id: "not-a-frame",
    why: "write must get one Buffer, which holds whole frames. A frame is what textFrame makes from the envelope's JSON.",
    hints: [
      "What exactly do you give to write?",
      "Look at how you make a frame, and at how you join several. join and + make text, and not bytes.",
      "Make each with textFrame(JSON.stringify(envelope)). Write Buffer.concat(frames).",
    ],
    wrong: [
      broadcast(["Buffer.concat(frames)", 'frames.join("")']),
      broadcast([ENCODE, "const frame = Buffer.from(JSON.stringify(envelope));"]),
    ],
  },
  {
    id: "frames-lost",
    why: "A reader got only some of the frames that were sent to it.",
    hints: [
      "What happens to a reader's first frame when its second comes in the same turn?",
      "Look at how you add a frame to those that are waiting, and at which of them you write.",
      "Keep an array for each reader, and push each frame on to it. Write all of them, with Buffer.concat.",
    ],
    wrong: [broadcast(["if (frames) frames.push(frame);\n      else ", ""])],
  },
  {
    id: "readers-never-forgotten",
    advice: true,
    why: "A reader stays in your Map after its frames are written. Nothing tells you when a socket closes, so the server would keep every socket that it ever had.",
    hints: [
      "How many readers are in your Map after a million visitors?",
      "Look at what you do after the writing. An empty array still keeps its key.",
      "Clear the whole Map there, or start a new one.",
    ],
    wrong: [
      broadcast(
        ["waiting.clear();", "for (const frames of waiting.values()) frames.length = 0;"],
        ["if (waiting.size === 0) ", ""],
        ["reader.write(", "if (frames.length > 0) reader.write("],
      ),
    ],
  },
];
