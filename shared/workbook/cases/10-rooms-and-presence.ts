import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "whole-list",
        setting:
          "This server sends the whole list to everybody at each change. Each person in a room " +
          "starts typing once. Then the room grows from 10 people to 100, and they do it again.",
        code: `for (const typist of people) {
  typist.typing = true;
  for (const reader of people) send(reader, people);
}`,
        ask: "How many names does the server send, compared with the first time?",
        choices: [
          {
            id: "ten",
            text: "10 times as many",
            why:
              "That counts only one thing that grows. There are ten times the changes, and each " +
              "goes to ten times the readers, in a list that is ten times as long.",
          },
          {
            id: "hundred",
            text: "100 times as many",
            why:
              "That would be so with a patch of one name for each change. Here each frame is " +
              "the whole list, which is also ten times as long.",
          },
          {
            id: "thousand",
            text: "1,000 times as many",
            right: true,
            why:
              "The cost is changes, times readers, times the size of a frame. All three grow. " +
              "A patch keeps the frame small, and a tick limits the number of frames.",
          },
        ],
      },
      {
        id: "between-ticks",
        setting:
          "Ana and Ben are in a room, and neither is typing. Between two ticks, Cleo comes, Ana " +
          "starts typing, and Cleo leaves again.",
        ask: "What does Ben's page get?",
        choices: [
          {
            id: "each-change",
            text: "Three patches, one for each change",
            why:
              "A change sends nothing. It only asks for a tick, and a room gets at most one " +
              "patch on each tick.",
          },
          {
            id: "only-ana",
            text: "One patch, which names only Ana",
            right: true,
            why:
              "The tick compares the last list with the newest. Cleo is in neither, so her " +
              "two changes cancel, and cost nothing.",
          },
          {
            id: "ana-and-cleo",
            text: "One patch, which names Ana and Cleo",
            why:
              "A patch is not a record of what happened. It is the difference between two " +
              "lists, and Cleo is in neither of them.",
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "newest-snapshot",
        setting:
          "This server gives a new member the newest list as its snapshot. Between two ticks, Ana " +
          "comes into a room, Ben joins it, and Ana leaves. Patches work as in the lesson.",
        ask: "Does Ben's page show Ana?",
        choices: [
          {
            id: "until-tick",
            text: "Yes, but only until the next tick.",
            why:
              "The patch does not start from Ben's list. It starts from the last tick's, which " +
              "never had Ana. So the tick does not see that she has left.",
          },
          {
            id: "never",
            text: "No, not even for a moment.",
            why:
              "Her coming and going cancel in the patch, but not in this snapshot. It was " +
              "taken while she was there.",
          },
          {
            id: "ghost",
            text: "Yes, and no tick takes her away.",
            right: true,
            why:
              "Ben was told that she came, and no patch says that she left. A snapshot must " +
              "be the very list that the next patch starts from.",
          },
        ],
      },
      {
        id: "old-snapshot",
        setting:
          "The lesson's server gives a new member the list from the last tick. Just after a tick, " +
          "Ana comes into a room, and then Ben joins it. A second later, Ana starts typing.",
        ask: "When does Ben's page first show Ana?",
        choices: [
          {
            id: "next-tick",
            text: "At the first tick after he joins",
            right: true,
            why:
              "That patch holds all that changed since the list that Ben was given. His " +
              "snapshot is a little old, and the patch makes it right.",
          },
          {
            id: "at-once",
            text: "At once, in his snapshot",
            why: "She is in the room, but she came after the last tick. So that list lacks her.",
          },
          {
            id: "when-typing",
            text: "At the tick after she starts typing",
            why:
              "Ben has not missed her coming, because it has not been sent yet. It goes out on " +
              "the next tick, to all who are members by then.",
          },
        ],
      },
    ],
  },
  3: {
    lab: "fan-out",
    cases: [
      {
        id: "burst",
        setting:
          "Your broadcast encodes once, and writes together. There are 100 readers, and these " +
          "three lines run in one turn.",
        code: `broadcast(readers, first);
broadcast(readers, second);
broadcast(readers, third);`,
        ask: "How much work does the server do?",
        choices: [
          {
            id: "three-writes",
            text: "It encodes 3 times, and writes 3 times.",
            why:
              "Readers can share the bytes, but not a write. Each has its own socket, so each " +
              "needs at least one.",
          },
          {
            id: "hundred-writes",
            text: "It encodes 3 times, and writes 100 times.",
            right: true,
            why:
              "Each message is encoded once, and each reader gets its three frames in one " +
              "write. A write costs much the same for three frames as for one.",
          },
          {
            id: "write-each",
            text: "It encodes 3 times, and writes 300 times.",
            why:
              "That is encoding once, without writing together. broadcast does not write yet. " +
              "It gathers the frames until the turn ends.",
          },
          {
            id: "encode-each",
            text: "It encodes 100 times, and writes 100 times.",
            why:
              "A reader's frames are joined as bytes, and not encoded again. All the readers " +
              "get the same three frames.",
          },
        ],
      },
      {
        id: "one-at-a-time",
        setting:
          "Your broadcast gathers frames, to write them together. There are 100 readers. Three " +
          "messages come 20 milliseconds apart, all between two ticks.",
        ask: "How many writes does gathering save, out of 300?",
        choices: [
          {
            id: "two-hundred",
            text: "200 of them",
            why:
              "Frames are gathered for one turn, and not until the tick. A turn ends as soon " +
              "as Node has handled what has arrived.",
          },
          {
            id: "nearly-all",
            text: "297 of them",
            why:
              "Gathering joins the frames of one reader. It cannot join readers, since each " +
              "has its own socket.",
          },
          {
            id: "none",
            text: "None of them",
            right: true,
            why:
              "Each message is alone in its turn, so there is nothing to join. Writing together " +
              "helps in a burst. Encoding once helps for every message.",
          },
        ],
      },
    ],
  },
} satisfies Questions;
