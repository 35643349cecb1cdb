import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { broadcastMistakes } from "./broadcast.ts";
import { presenceMistakes } from "./presence.ts";
import { roomMistakes } from "./rooms.ts";
import { tickMistakes, WAIT } from "./ticks.ts";

const presence = editsOf("presence.ts");
const broadcast = editsOf("broadcast.ts");

export default {
  starter: "room-not-kept",
  wrong: {
    ...roomMistakes,
    ...presenceMistakes,
    ...tickMistakes,
    ...broadcastMistakes,
  },
  correct: {
    "copies of people that are then changed, and lists that are sorted": {
      ...editsOf("rooms.ts")([
        "!== undefined);",
        "!== undefined).map((person) => ({ ...person }));",
      ]),
      ...presence(
        [
          "if (!byName.get(person.name)?.typing) byName",
          "person.typing ||= byName.get(person.name)?.typing ?? false;\nbyName",
        ],
        ["const wasTyping", "after.sort((a, b) => b.name.localeCompare(a.name));\nconst wasTyping"],
      ),
    },
    "a tick that always runs, and timers that are imported": {
      ...presence(
        [WAIT, ""],
        [
          "function tick()",
          "let next = Date.now();\nfunction plan() { next += TICK_MS; setTimeout(() => { plan(); if (isWaiting) tick(); }, next - Date.now()); }\nplan();\nfunction tick()",
        ],
      ),
      ...broadcast([
        "import { textFrame }",
        'import { setImmediate } from "node:timers";\nimport { textFrame }',
      ]),
    },
  },
} satisfies Catalogue;
