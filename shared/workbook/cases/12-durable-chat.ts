import type { Questions } from "./case.ts";

export default {
  1: {
    lab: "crash",
    cases: [
      {
        id: "crash-after-commit",
        setting:
          'Ana sends "Hi". The server commits it, and crashes before the reply. It starts again. ' +
          "Ana's page is still open, so her outbox sends the message again.",
        ask: 'How many times is "Hi" in the table before that retry, and after it?',
        choices: [
          {
            id: "undone",
            text: "0 before, and 1 after",
            why:
              "A crash undoes only what was not committed. The database knows nothing of " +
              "replies, so a missing reply takes nothing back.",
          },
          {
            id: "once",
            text: "1 before, and 1 after",
            right: true,
            why:
              "The key was committed with the message, so it is still there after the crash. " +
              "The retry stores nothing, and brings Ana the reply that she missed.",
          },
          {
            id: "twice",
            text: "1 before, and 2 after",
            why:
              "That would be so if the keys were only in memory. They are in the database now, " +
              "each in the row of its message.",
          },
        ],
      },
      {
        id: "reply-before-commit",
        setting:
          "Another server replies like this. The power fails just after the reply has reached " +
          "Ana's outbox, and before the commit. The server starts again. Her page is still open.",
        code: `await inTransaction(database, async (sql) => {
  await sql.query("INSERT INTO notes VALUES ($1)", [text]);
  reply("Stored.");
});`,
        ask: "What becomes of her message?",
        choices: [
          {
            id: "kept",
            text: "It is there, because the INSERT had ended.",
            why:
              "Inside a transaction, a statement that has ended does not count yet. Nothing " +
              "counts until COMMIT.",
          },
          {
            id: "sent-again",
            text: "It is gone, but her outbox sends it again.",
            why:
              "The outbox keeps a message only until it has a reply. It was told " +
              '"Stored.", so it has let the message go.',
          },
          {
            id: "lost",
            text: "It is gone, and nothing brings it back.",
            right: true,
            why:
              'A retry can mend "stored, but not confirmed". Nothing mends "confirmed, but not ' +
              'stored". So commit first, and reply second.',
          },
        ],
      },
    ],
  },
  2: {
    cases: [
      {
        id: "page-number",
        setting:
          "A room has the messages 1 to 10. Ben reads the newest page: 10, 9 and 8. Then 11 and 12 " +
          "are stored. He asks for the second page. OFFSET 3 skips three rows.",
        code: `SELECT position FROM messages
ORDER BY position DESC LIMIT 3 OFFSET 3`,
        ask: "Which messages does he get?",
        choices: [
          {
            id: "repeats",
            text: "9, 8 and 7",
            right: true,
            why:
              "The query now skips 12, 11 and 10, so Ben sees 9 and 8 twice. " +
              '"The three before position 8" would mean the same at any time.',
          },
          {
            id: "goes-on",
            text: "7, 6 and 5",
            why:
              "That is what he wants. But the database does not remember his first page. It " +
              "counts again from the newest row, which is now 12.",
          },
          {
            id: "skips",
            text: "5, 4 and 3",
            why:
              "The pages do move by two, but the other way. New rows come in at the front, and " +
              "push rows that he has seen onto the second page.",
          },
        ],
      },
    ],
  },
  3: {
    cases: [
      {
        id: "old-program",
        setting:
          "Today's program has a third migration, which adds the table bans. Eve is banned. Then " +
          "you start yesterday's program on the same file. It has two migrations, and this is all " +
          "that it does about versions. Eve sends a message.",
        code: `const found = await readVersion(database);
for (const migration of migrations.slice(found)) await run(migration);`,
        ask: "What happens?",
        choices: [
          {
            id: "refused",
            text: "SQLite refuses the old program, so it does not start.",
            why:
              "To SQLite, the version is only a number in a table. If your program does not " +
              "compare it, nothing does.",
          },
          {
            id: "still-banned",
            text: "It starts, and the ban in the database stops Eve.",
            why:
              "The ban is still there, but a row does nothing by itself. The code that reads " +
              "it is only in today's program.",
          },
          {
            id: "ban-ignored",
            text: "It starts with no error, and stores Eve's message.",
            right: true,
            why:
              "All the tables that it knows are there, so nothing fails. It is quietly wrong. " +
              "That is why migrate must refuse a version that it does not know.",
          },
        ],
      },
      {
        id: "edited-migration",
        setting:
          "On Monday the server starts with one migration. On Tuesday you edit that migration to " +
          "add a column, and start the server on the same file.",
        code: `// Monday:
await migrate(database, [["CREATE TABLE pets (name TEXT)"]]);
// Tuesday:
await migrate(database, [["CREATE TABLE pets (name TEXT, age INT)"]]);`,
        ask: "What happens on Tuesday?",
        choices: [
          {
            id: "added",
            text: "The server starts, and pets has the new column.",
            why:
              "migrate does not compare the tables with your list. It only counts, and this " +
              "database has had one migration out of one.",
          },
          {
            id: "unchanged",
            text: "The server starts, and pets has no new column.",
            right: true,
            why:
              "The version is 1 already, so nothing runs. A version means something only if " +
              "migrations never change. Add a second one.",
          },
          {
            id: "throws",
            text: "The start fails, because pets exists already.",
            why:
              "It would fail if the statement ran again. But the stored version says that " +
              "migration 1 is done, whatever its text is now.",
          },
        ],
      },
    ],
  },
  4: {
    lab: "crash",
    cases: [
      {
        id: "stop-in-start-order",
        setting:
          "This server stops its parts in the order in which they started. The web part's stop " +
          "waits for the calls in flight. Ana's send-message is in flight: it has arrived, and " +
          "begins to write only after the first stop has ended.",
        code: "for (const part of [database, web]) await part.stop();",
        ask: "How does her call end?",
        choices: [
          {
            id: "fails",
            text: "She gets an error, and nothing is stored.",
            right: true,
            why:
              "The web part waits for her call, but the database that it needs has gone. In " +
              "reverse order, each part keeps what it needs until it has stopped.",
          },
          {
            id: "stored",
            text: "She gets a success, and the message is stored.",
            why:
              "Only the web part knows of her call. The database had no work in hand, so it " +
              "closed at once, and it does not open again by itself.",
          },
          {
            id: "false-success",
            text: "She gets a success, but nothing is stored.",
            why:
              "The reply comes after the commit. With no database there is no commit, so there " +
              "is no success to report.",
          },
        ],
      },
      {
        id: "no-stop",
        setting:
          "A new chat has committed three messages. For a fourth, the INSERT has run, but not the " +
          "COMMIT. Then the power fails, so no part's stop is called.",
        ask: "What does the server find at its next start?",
        choices: [
          {
            id: "none",
            text: "No messages, since the file was never closed",
            why:
              "A database is not saved when it closes. Each commit waits until the disk has " +
              "the data.",
          },
          {
            id: "damaged",
            text: "A damaged file, which SQLite cannot open",
            why:
              "SQLite is built for this. When it opens the file, it keeps each whole " +
              "transaction, and drops the unfinished one.",
          },
          {
            id: "four",
            text: "Four messages, since each INSERT has run",
            why: "An INSERT counts only when its transaction commits. A crash undoes it, as ROLLBACK would.",
          },
          {
            id: "three",
            text: "Three messages, and no sign of the fourth",
            right: true,
            why:
              "The commits keep the data safe, with or without a stop. A clean stop only lets " +
              "calls in flight end well.",
          },
        ],
      },
    ],
  },
} satisfies Questions;
