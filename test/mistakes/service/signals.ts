import type { Mistake } from "../../../shared/workbook/check/mistakes.ts";
import { editsOf } from "../edits.ts";

const signals = editsOf("signals.ts");
export const NOTIFY = 'await sql.query("SELECT pg_notify($1, $2)", [channel, text]);';
export const LISTEN = "await line.query(`LISTEN ${channel}`);";
const PAUSE = "await sleep(PAUSE_MS);";

export const signalMistakes: Mistake[] = [
  {
    id: "signal-not-sent",
    why: "A connection that listens to the channel does not get the text exactly once. No server learns that there is something to read.",
    hints: [
      "Which SQL function sends a notification?",
      "Look at the SQL in the lesson, and at the order of its two arguments.",
      "Await sql.query with SELECT pg_notify($1, $2), and give it the channel and the text.",
    ],
    wrong: [signals(["[channel, text]", "[text, channel]"])],
  },
  {
    id: "text-in-sql",
    why: "The text is pasted into the SQL. It holds names that users chose, so a ' breaks the write, and a clever name runs its own SQL.",
    hints: [
      "What does your statement look like when the text is o'neil?",
      "Look for ${text} in your SQL. The NOTIFY statement cannot take $1, but the function pg_notify can.",
      "Write $1 and $2 in the SQL, and pass the channel and the text in the list of values.",
    ],
    wrong: [
      signals([NOTIFY, "await sql.query(`NOTIFY ${channel}, '${text.replace(/'/, \"''\")}'`);"]),
      signals([NOTIFY, "await sql.query(`NOTIFY ${channel}, '${text}'`);"]),
    ],
  },
  {
    id: "signal-before-commit",
    why: "The notification went out although the write was rolled back. The transaction belongs to the caller, and notify ended it.",
    hints: [
      "Who began this transaction, and who should end it?",
      "Look for COMMIT in notify.",
      "Run only pg_notify, on the sql that you are given. PostgreSQL holds it back until the commit.",
    ],
    wrong: [signals([NOTIFY, `${NOTIFY} await sql.query("COMMIT");`])],
  },
  {
    // https://github.com/brianc/node-postgres/issues/967
    id: "not-listening",
    why: "A connection does not listen to the channel. LISTEN belongs to one connection, so each new one must say it again. It takes no $1: the name goes into its text.",
    hints: [
      "What must a new connection do before it hears anything?",
      "Look at your LISTEN. It cannot take $1, and the channel's name has no ' around it. If nothing happens at all, look for the () after isStopping.",
      "After each await connect(), await line.query(`LISTEN ${channel}`).",
    ],
    wrong: [signals([LISTEN, 'await line.query("LISTEN $1", [channel]);'])],
  },
  {
    // https://github.com/neohaskell/NeoHaskell/issues/682
    // https://github.com/porsager/postgres/issues/391
    id: "no-catch-up",
    why: "Notifications that were sent while this server was not listening are gone. Its pages miss those messages until the next one comes.",
    hints: [
      "A message is stored while your connection is down. Who tells this server?",
      "Look at what follows LISTEN.",
      "Call catchUp after every LISTEN, also the first.",
    ],
    wrong: [signals(["catchUp();", ""])],
  },
  {
    // https://github.com/elixir-ecto/postgrex/issues/637
    id: "catch-up-too-soon",
    why: "The tables are read before LISTEN has ended. A message between the two is neither read nor heard. This is step 3's gap.",
    hints: [
      "In step 3, which had to come first: the history or the socket?",
      "Look at the order of LISTEN and catchUp, and for a missing await.",
      "Await LISTEN, and only then call catchUp.",
    ],
    wrong: [signals([LISTEN, LISTEN.replace("await", "void")])],
  },
  {
    id: "connection-piles-up",
    why: "A new connection is opened while the last one still works. The database soon has none left.",
    hints: [
      "What holds your loop back while all is well?",
      "Look at line.ended. It is a promise.",
      "Await line.ended before you go round again.",
    ],
    wrong: [signals(["await line.ended;", ""])],
  },
  {
    // https://github.com/impossibl/pgjdbc-ng/issues/339
    id: "listener-stays-down",
    why: "After its connection has ended, the server never listens again. It looks healthy, and its pages hear nothing.",
    hints: [
      "What runs after line.ended has settled?",
      "Look for a loop around connect. A connection that ends throws no error.",
      "Put it all inside while (!isStopping()).",
    ],
    wrong: [signals(["await line.ended;", "return await line.ended;"])],
  },
  {
    id: "listener-never-stops",
    why: "The server is shutting down, and keepListening connects again.",
    hints: [
      "When should your loop end?",
      "Look at isStopping. It is a function, so it must be called.",
      "Ask isStopping() before each connect.",
    ],
    wrong: [signals(["!isStopping()", "true"])],
  },
  {
    id: "listener-gives-up",
    why: "One failure ends the listening for good. While a database restarts, several tries in a row will fail.",
    hints: [
      "What happens to your loop when connect rejects?",
      "Look at what is inside your try. Both connect and LISTEN can fail.",
      "Put a try inside the loop, around both. Log the error, and go on.",
    ],
    wrong: [signals(["} catch (error) {", "} catch (error) { return;"])],
  },
  {
    id: "no-pause",
    why: "After a failure, or the end of a connection, the next try comes at once. Every server then floods a database that is trying to start.",
    hints: [
      "Does your pause run both after an error and after line.ended?",
      "Look at whether sleep is inside the try, and for a missing await.",
      "Await sleep(PAUSE_MS) at the end of the loop, after the catch.",
    ],
    wrong: [
      signals([PAUSE, ""], ["} catch (error) {", `} catch (error) { ${PAUSE}`]),
      signals([PAUSE, ""], ["await line.ended;", `await line.ended; ${PAUSE}`]),
    ],
  },
];
