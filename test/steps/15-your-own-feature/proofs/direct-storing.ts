import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const [table, server] = ["migrations.ts", "on-server.ts"].map(editsOf);

export const FINDS = "await accounts.findAccount(nameKey(to))";
export const REFUSES =
  'if (!recipient) throw new CallError("not-found", "Nobody has registered that name.");';
export const OWN = "WHERE sender = $1 OR recipient = $1";
const VALUES = "[from, recipient.id, message, key],";

export const directStoringMistakes: WrongPrograms = {
  "no-table": [{ "migrations.ts": "export const MIGRATIONS = [[]];" }],
  "migration-fails": [
    table(["sender TEXT", "from TEXT"]),
    table(["retry_key)", "retry_key),"]),
    { "migrations.ts": 'export const MIGRATIONS = ["CREATE TABLE d (id INTEGER PRIMARY KEY)"];' },
  ],
  "method-missing": [server(['method("send-direct"', 'method("sendDirect"'])],
  "permission-missing": [server(['"direct-messages", "unread', '"unread'])],
  "right-call-refused": [
    server(["{ to: text(40),", "{ from: text(40), to: text(40),"]),
    server(["text(1000)", "text(999)"]),
  ],
  "direct-sql-fails": [
    server(['AS "from"', "AS from"]),
    server([VALUES, "[caller.id.name, recipient.id, message, key],"]),
  ],
  "method-throws": [server(["const [added] = await", "const [added] ="])],
  "storage-inside-write": [
    server(
      ["storage.write((sql) =>\n", "storage.write(async (sql) =>\n"],
      [VALUES, `[from, (${FINDS}).id, message, key],`],
    ),
  ],
  "direct-malformed": [
    server(['sender AS "from"', "sender"]),
    server(["return added;", "return [added];"]),
    server(['"direct-message", added', '"direct-message", { message: added }']),
  ],
  "name-not-made-an-id": [
    server(["nameKey(to)", "to"]),
    server(["nameKey(to)", "to.toLowerCase()"]),
    server([VALUES, "[from, to, message, key],"]),
  ],
  "id-not-rising": [server(["'id, sender", "'-id AS id, sender"])],
  "text-pasted-in-sql": [
    server(["$3, $4)", "'${message}', $3)"], [VALUES, "[from, recipient.id, key],"]),
  ],
  "direct-text-changed": [server([VALUES, "[from, recipient.id, message.trim(), key],"])],
  "guest-not-refused": [
    server(
      ["roles: SIGNED_IN", 'roles: ["guest", ...SIGNED_IN]'],
      ["from = accountIdOf(caller)", 'from = caller.accountId ?? "guest"'],
    ),
  ],
  "list-not-given": [server(["return [...olderUnread", "[...olderUnread"])],
  "list-leaks": [
    server([OWN, "WHERE sender = $1 OR recipient <> ''"]),
    server([OWN, `${OWN} OR $1 IN (SELECT id FROM accounts WHERE role = 'moderator')`]),
  ],
  "list-incomplete": [server([OWN, "WHERE recipient = $1"])],
  "list-out-of-order": [server([".reverse()", ""])],
  "not-newest-hundred": [
    server([" DESC", ""], ["...olderUnread, ...newestFirst.reverse()", "...newestFirst"]),
    server([" LIMIT 100", ""]),
  ],
  "direct-lost-on-restart": [
    server(
      ["const rules", "const sent = [];\nconst rules"],
      ["if (added) {", "if (added) { sent.push(added.id);"],
      [".reverse()", ".reverse().filter(({ id }) => sent.includes(id))"],
    ),
  ],
  "unknown-recipient": [
    server([FINDS, "{ id: nameKey(to) }"]),
    server(['new CallError("not-found", ', "new Error("]),
  ],
  "param-not-checked": [
    server(["text(1000)", "text(10000)"]),
    server(["upTo: wholeNumber", "upTo: (value) => value"]),
  ],
  "stored-though-refused": [
    server(
      [REFUSES, ""],
      [VALUES, "[from, nameKey(to), message, key],"],
      ["if (added) {", `${REFUSES}\nif (added) {`],
    ),
  ],
  "direct-stored-twice": [table([",\n      UNIQUE (sender, retry_key)", ""])],
  "retry-not-answered": [
    server(["ON CONFLICT DO NOTHING", ""]),
    server(["return first;", "return added;"]),
  ],
  "key-of-everyone": [
    table(["UNIQUE (sender, retry_key)", "UNIQUE (retry_key)"]),
    server(
      ["sender = $1 AND retry_key = $2`", "retry_key = $1 ORDER BY id`"],
      ["[from, key]", "[key]"],
    ),
  ],
  "same-text-dropped": [table(["UNIQUE (sender, retry_key)", "UNIQUE (sender, message)"])],
};
