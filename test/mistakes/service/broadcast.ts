import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const broadcast = editsOf("broadcast.ts");
const ENCODE = "const frame = textFrame(JSON.stringify(envelope));";
const EACH_READER = "for (const reader of readers) {";
const LATER = "setImmediate(writeAll)";

export const broadcastMistakes: Mistake[] = [
  {
    id: "frames-go-astray",
    why: "Each reader must get the frames that were sent to it, in order, and no others. A room's Set can change before the end of the turn.",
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
    wrong: [broadcast(["waiting.clear();", ""])],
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
];
