export const broadcastMistakes = {
  "frames-go-astray": {
    why: "A reader got a frame that was not sent to it. A room's Set can change before the end of the turn.",
    hints: [
      "Ben leaves and Cy joins after a message is sent. Which of them should get it?",
      "Look at when you go through `readers`, and at whether two readers share one array.",
      "Go through `readers` at once. Keep a Map from each reader to an array of its own frames.",
    ],
  },
  "written-too-late": {
    why: "The frames were still waiting at the end of the turn. That adds delay, and a socket that is closing loses its last frames.",
    hints: [
      "What is the earliest moment at which this turn can add no more frames?",
      "Look at how you put off the writing.",
      "Use setImmediate, and not setTimeout.",
    ],
  },
  "queue-not-reset": {
    why: "After the writing, something is still there: frames that were written already, or a flag that says a write is coming.",
    hints: [
      "What do your Map and your flag hold after the writing?",
      "Look at the end of the function that writes.",
      "Clear the Map there. If you have a flag that says a write is coming, clear that too.",
    ],
  },
  // https://github.com/websockets/ws/issues/617
  "encoded-for-each": {
    why: "Every reader gets the same bytes, and they are made again for each.",
    hints: [
      "Which part of your loop does not depend on the reader?",
      "Look at where you call JSON.stringify and textFrame.",
      "Call both once, before the loop.",
    ],
  },
  // https://github.com/websockets/ws/pull/2214
  "one-write-per-frame": {
    why: "A write costs much the same for one frame as for ten. Promises and process.nextTick run too early to gather a turn's frames.",
    hints: [
      "How many times is write called for a reader that has ten frames waiting?",
      "Look at when the writing starts, and at what you give to write.",
      "Start it with setImmediate. Join each reader's frames with Buffer.concat, and write once.",
    ],
  },
  "frames-never-written": {
    why: "Frames were given to broadcast, and nothing was written to their readers.",
    hints: [
      "What makes your function that writes run, when a turn has only one frame?",
      "Look at the test before setImmediate, at where a reader's first frame is kept, and at the line that calls write.",
      "When the first frame of a turn comes, call setImmediate with the function that writes. Pass that function, and do not call it.",
    ],
  },
  "not-a-frame": {
    why: "write must get one Buffer, which holds whole frames. A frame is what textFrame makes from the envelope's JSON.",
    hints: [
      "What exactly do you give to write?",
      "Look at how you make a frame, and at how you join several. join and + make text, and not bytes.",
      "Make each with textFrame(JSON.stringify(envelope)). Write Buffer.concat(frames).",
    ],
  },
  "frames-lost": {
    why: "A reader got only some of the frames that were sent to it.",
    hints: [
      "What happens to a reader's first frame when its second comes in the same turn?",
      "Look at how you add a frame to those that are waiting, and at which of them you write.",
      "Keep an array for each reader, and push each frame on to it. Write all of them, with Buffer.concat.",
    ],
  },
  "readers-never-forgotten": {
    advice: true,
    why: "A reader stays in your Map after its frames are written. Nothing tells you when a socket closes, so the server would keep every socket that it ever had.",
    hints: [
      "How many readers are in your Map after a million visitors?",
      "Look at what you do after the writing. An empty array still keeps its key.",
      "Clear the whole Map there, or start a new one.",
    ],
  },
} as const;
