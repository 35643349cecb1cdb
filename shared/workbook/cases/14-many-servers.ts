import type { Questions } from "./case.ts";

export default {
  1: {
    cases: [
      {
        id: "away",
        setting:
          "In this chat, each notification carries its message. Server B loses its connection to " +
          'the database. Server A sends "one". B connects again, and says LISTEN. A sends "two".',
        ask: "What does B hear?",
        choices: [
          {
            id: "both",
            text: '"one", and then "two"',
            why:
              "A channel is not a queue. PostgreSQL gives a notification to those who are " +
              "listening at that moment, and keeps it for nobody else.",
          },
          {
            id: "two",
            text: '"two", and nothing else',
            right: true,
            why:
              '"one" is lost, with no error. Only a row could bring it back. So B needs the ' +
              "table in any case, and the notification need only say when to read it.",
          },
          {
            id: "after-error",
            text: '"two", while A gets an error for "one"',
            why:
              "The sender is not told who heard. A notification that reaches nobody is still a " +
              "success.",
          },
        ],
      },
      {
        id: "read-then-listen",
        setting:
          "Here, a notification only makes a server call readTable, which reads from its cursor. " +
          'Server B connects, and runs this. Between the two lines, server A stores "one" and ' +
          'notifies. An hour later, A does the same for "two".',
        code: `await readTable();
await line.query("LISTEN bell");`,
        ask: 'When does B get "one"?',
        choices: [
          {
            id: "at-listen",
            text: "As soon as it has said LISTEN",
            why: "LISTEN brings only later notifications. This one came when B was not listening yet.",
          },
          {
            id: "never",
            text: "Never, though it does get the next",
            why:
              "That would be so if the notification carried the message. The row is still in " +
              "the table, after B's cursor, so the next read finds it.",
          },
          {
            id: "with-next",
            text: "An hour late, with the next message",
            right: true,
            why:
              "A lost notification only delays a row. To have no delay, listen first, and " +
              "read afterwards.",
          },
        ],
      },
    ],
  },
  2: {
    lab: "commit-order",
    cases: [
      {
        id: "late-or-never",
        setting:
          "There is no lock. Server A takes position 7, and inserts its row. Server B takes 8, and " +
          "commits. A reader runs this query. On Monday, A is slow, and has not committed yet. On " +
          "Tuesday the same happens, but A has rolled back.",
        code: "SELECT position FROM notes WHERE position > 6 ORDER BY position",
        ask: "What does the reader get?",
        choices: [
          {
            id: "same",
            text: "Only 8 on Monday, and only 8 on Tuesday",
            right: true,
            why:
              "A late row and one that will never come look the same. A reader that waits for " +
              "7 must guess for how long.",
          },
          {
            id: "sees-open",
            text: "7 and 8 on Monday, and only 8 on Tuesday",
            why: "Until a transaction commits, no other connection can see its rows.",
          },
          {
            id: "held-back",
            text: "No row on Monday, and only 8 on Tuesday",
            why:
              "PostgreSQL does not hold 8 back for 7. To the table they are only numbers, and " +
              "each row shows as soon as it is committed.",
          },
        ],
      },
      {
        id: "rolled-back",
        setting:
          "The sequence's next number is 7. A transaction takes it, and rolls back. Then two more " +
          "writes each take a number.",
        code: `BEGIN;
SELECT nextval('positions');
ROLLBACK;`,
        ask: "Which numbers do those two writes get?",
        choices: [
          {
            id: "given-back",
            text: "7, and then 8",
            why:
              "ROLLBACK undoes changes to tables, but not nextval. A sequence never takes a " +
              "number back, so that nobody has to wait for one.",
          },
          {
            id: "hole",
            text: "8, and then 9",
            right: true,
            why: "7 is used up, and no row will ever have it. A reader that waits for it waits for ever.",
          },
          {
            id: "filled-later",
            text: "8, and then 7",
            why: "A sequence keeps no list of unused numbers to fill in later. It only counts up.",
          },
        ],
      },
    ],
  },
  3: {
    cases: [
      {
        id: "slow-holder",
        setting:
          "Each write(...) here is one transaction. Server A runs this, and gets the lock for 60 " +
          "seconds. But its makeReport takes two minutes. After 90 seconds, server B runs the " +
          "same code, and is quick.",
        code: `const token = await write((sql) => takeLock(sql, "report", 60));
if (token === undefined) return;
const text = await makeReport();
await write((sql) => sql.query("UPDATE report SET text = $1", [text]));`,
        ask: "Who writes the report?",
        choices: [
          {
            id: "only-a",
            text: "Only A: B cannot get the lock while A is at work.",
            why:
              "The lock cannot tell a slow holder from a dead one. After 60 seconds it is free, " +
              "whatever A is doing.",
          },
          {
            id: "only-b",
            text: "Only B: the database refuses A's late write.",
            why:
              "The lock is only a row in another table. It stops no write by itself, and this " +
              "write never looks at the token.",
          },
          {
            id: "both",
            text: "Both: A's older report replaces B's newer one.",
            right: true,
            why:
              "Nothing tells A that its lock has expired. The write itself must check that its " +
              "token is still the newest.",
          },
        ],
      },
      {
        id: "check-then-write",
        setting:
          "Each write(...) here is one transaction. Server A checks its token, and the check gives " +
          "true, but A is paused just after that line, and its lock expires. Server B tries to " +
          "take the lock, and to write its own report. Then A goes on.",
        code: `const isMine = await write((sql) => stillHolds(sql, "report", token));
if (isMine) await write((sql) => saveReport(sql, "A"));`,
        ask: "Who writes the report?",
        choices: [
          {
            id: "both",
            text: "Both: A still writes after B has written.",
            right: true,
            why:
              "A pause can come just after any check. So the check and the write must be in one " +
              "transaction, which keeps the lock's row locked until the commit.",
          },
          {
            id: "only-a",
            text: "Only A: stillHolds keeps B from the lock.",
            why:
              "It does so only until its own transaction ends. Here that is at the end of the " +
              "first line, before the pause.",
          },
          {
            id: "only-b",
            text: "Only B: A's token is too old by that time.",
            why: "It is too old, but nothing looks at it again. isMine holds an answer from before the pause.",
          },
        ],
      },
    ],
  },
  4: {
    cases: [
      {
        id: "more-servers",
        setting:
          "The chat is slow, so you give it four servers. At the same moment, each begins to store " +
          "one message, in four different rooms. Each write starts with this statement, and " +
          "commits 2 ms after it has the lock.",
        code: "SELECT 1 FROM chat FOR UPDATE",
        ask: "What happens to the four writes?",
        choices: [
          {
            id: "together",
            text: "All four have ended after 2 ms.",
            why:
              "The servers and the rooms differ, but the table chat has one row. All four need " +
              "the lock on that same row.",
          },
          {
            id: "in-turn",
            text: "The last one ends after 8 ms.",
            right: true,
            why:
              "They go one at a time, just as on one server. More servers do not help with the " +
              "part that they all share.",
          },
          {
            id: "refused",
            text: "One ends, and three get an error.",
            why: "A locked row does not refuse the others. They wait in a queue until it is free.",
          },
        ],
      },
      {
        id: "lock-per-room",
        setting:
          "Each room has a row of its own to lock. At the same moment, four servers each begin a " +
          "write: three in the lobby, and one in games. Each commits 2 ms after it has its lock.",
        code: "SELECT 1 FROM rooms WHERE name = $1 FOR UPDATE",
        ask: "When has the last write ended?",
        choices: [
          {
            id: "two",
            text: "After 2 ms",
            why: "Rooms no longer wait for each other. But three of the writes still want the same row.",
          },
          {
            id: "four",
            text: "After 4 ms",
            why:
              "Two locks halve the time only if the writes are shared evenly. The lobby's " +
              "writes cannot use the lock of games.",
          },
          {
            id: "six",
            text: "After 6 ms",
            right: true,
            why:
              "The write in games runs beside the lobby's three. With an order for each room, " +
              "the limit is the busiest room, and not the whole chat.",
          },
          {
            id: "eight",
            text: "After 8 ms",
            why: "FOR UPDATE locks only the rows that the query finds, and not the whole table.",
          },
        ],
      },
    ],
  },
} satisfies Questions;
