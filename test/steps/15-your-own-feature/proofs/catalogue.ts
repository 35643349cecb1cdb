import { whyNoSqlite } from "../../../../shared/chat/service/libsql.ts";
import type { Catalogue } from "../../../support/catalogue.ts";
import { editsOf } from "../../../support/edits.ts";
import { directPageMistakes, EMPTIES, ON_INPUT, SENDS } from "./direct-page.ts";
import { directStoringMistakes } from "./direct-storing.ts";
import { directTellingMistakes } from "./direct-telling.ts";

const [table, server, page] = ["migrations.ts", "on-server.ts", "on-page.ts"].map(editsOf);

export default {
  starter: "no-table",
  whyNotHere: whyNoSqlite,
  wrong: {
    ...directStoringMistakes,
    ...directTellingMistakes,
    ...directPageMistakes,
    "html-injection": [page(["item.text.textContent", "item.text.innerHTML"])],
    "form-reloads-page": [page(["event.preventDefault();", ""])],
    "page-error": [page(["panel.readButton.add", "panel.markButton.add"])],
  },
  correct: {
    "a second table for how far each account has read, and fields of its own": {
      ...table(["  ],\n];", '], ["CREATE TABLE reading (who TEXT PRIMARY KEY, up_to INTEGER)"]];']),
      ...server(
        ["message';", "message, retry_key';"],
        ["WHERE seen = 0", "WHERE id > coalesce((SELECT up_to FROM reading WHERE who = $1), 0)"],
        ["AND seen = 0", "AND id > coalesce((SELECT up_to FROM reading WHERE who = $1), 0)"],
        [
          "UPDATE direct_messages SET seen = 1 WHERE recipient = $1 AND id <= $2",
          "INSERT INTO reading VALUES ($1, $2) ON CONFLICT DO UPDATE SET up_to = max(up_to, $2)",
        ],
      ),
    },
    "a page that loads all again at each notification, and finds its key by what is typed": page(
      ["show(message as DirectMessage);\n    return showCount();", "return load();"],
      [ON_INPUT, 'let last = "";\npanel.form.addEventListener("reset"'],
      [SENDS, `if (last !== to + message) key = newKey();\nlast = to + message;\n${SENDS}`],
      [EMPTIES, 'last = "";\npanel.form.reset();'],
    ),
  },
} satisfies Catalogue;
