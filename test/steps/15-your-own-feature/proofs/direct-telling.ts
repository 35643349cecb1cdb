import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const [table, server] = ["migrations.ts", "on-server.ts"].map(editsOf);

export const TELLS = 'tell([from, recipient.id], "direct-message", added);';
export const TELLS_READER = 'tell([reader], "direct-read");';

export const directTellingMistakes: WrongPrograms = {
  "nobody-told": [server(['"direct-message", added', '"direct-messages", added'])],
  "socket-left-out": [
    server(["tell([from, recipient.id]", "tell([recipient.id]"]),
    server(["tell([from, recipient.id]", "tell([from, to]"]),
  ],
  "outsider-told": [
    server([
      "accountId && accountIds.includes(accountId)",
      "accountId === accountIds[0] || accountIds[1]",
    ]),
    server(["accountId && accountIds", "!accountId || accountIds"]),
    server([TELLS_READER, 'for (const each of service.connections) each.notify("direct-read");']),
  ],
  "told-twice": [
    server(["return first;", `${TELLS.replace("added", "first")}\nreturn first;`]),
    server([TELLS, 'for (const id of [from, recipient.id]) tell([id], "direct-message", added);']),
  ],
  "told-before-commit": [
    server(
      [TELLS, ""],
      ["key],\n      ),", `key]).then(([added]) => { if (added) ${TELLS} return [added]; }),`],
    ),
  ],
  "write-not-awaited": [
    server([
      "await storage.write((sql) => sql.query(update",
      "storage.write((sql) => sql.query(update",
    ]),
    server(["[reader, upTo]));", "[reader, upTo])).catch(console.error);"]),
  ],
  "crashes-on-request": [server([TELLS, `storage.read("SELECT no_column");\n${TELLS}`])],
  "unread-not-a-number": [server(["return row.unread;", "return row;"])],
  "unread-miscounted": [
    server(["recipient = $1 AND seen = 0", "sender = $1 AND seen = 0"]),
    server(["AND seen = 0", "AND sender <> $1 AND seen = 0"]),
    table(["seen INTEGER NOT NULL DEFAULT 0", "seen INTEGER"]),
  ],
  "wrong-rows-marked": [
    server(["id <= $2", "id < $2"]),
    server(["recipient = $1 AND id <= $2", "$1 <> '' AND id <= $2"]),
    server([" AND seen = 0", ""]),
  ],
  "unlisted-marked": [server(["...olderUnread, ", ""])],
  "reading-not-told": [server([TELLS_READER, ""])],
};
