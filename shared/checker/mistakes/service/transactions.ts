export const transactionMistakes = {
  "no-transaction": {
    why: "Each statement is saved by itself. When the second fails, the first stays.",
    hints: [
      "How does the database know which statements belong together?",
      "Look at what stands before and after the call of work in transaction.ts.",
      'Await sql.query("BEGIN"), then the work, then "COMMIT". In a catch, send "ROLLBACK" and throw the error on.',
    ],
  },
  "no-rollback": {
    why: "A transaction that failed was not rolled back, or nothing awaited the ROLLBACK. If it stays open, the next BEGIN fails. If it is committed, half the work is saved.",
    hints: [
      "What state is the connection in when the next caller gets it?",
      "Follow an error from the work, and one from COMMIT. Does each reach a ROLLBACK?",
      "Put both the awaited work and the COMMIT inside the try. Await ROLLBACK in the catch.",
    ],
  },
  "transaction-outruns-work": {
    why: "The transaction is ended while the work is still running. Its statements come too late, and your catch cannot see its error.",
    hints: [
      "What does work give back at once?",
      "Look at the word before the call of work.",
      "Write const result = await work(sql, …), and send COMMIT after that.",
    ],
  },
  "error-swallowed": {
    why: "The error is caught and not thrown on, or the call that throws it is not awaited. So the caller believes that all went well.",
    hints: [
      "How does the caller learn that it failed?",
      "Look at the last line of your catch, and for a missing await.",
      "After cleaning up, throw the same error again.",
    ],
  },
  "error-replaced": {
    why: "A new error is thrown in place of the one that was caught. Its class and its code are lost, and callers read those.",
    hints: [
      "How does a caller tell a full disk from a refusal?",
      "Look for new Error in your catch.",
      "Write throw error.",
    ],
  },
  "sql-refused": {
    why: "SQLite does not know one of your statements. Its own words are in the brackets above.",
    hints: [
      "Which word does SQLite complain about?",
      "Look at the spelling of each text that you give to sql.query.",
      'The three statements are "BEGIN", "COMMIT" and "ROLLBACK".',
    ],
  },
  "answered-before-commit": {
    why: 'inTransaction returns before the commit has ended. The sender hears "ok" for a message that a crash can still take away.',
    hints: [
      "At which moment is the message safe?",
      "Look at the line with COMMIT. Is it there, is it reached, and does anything wait for it?",
      'Keep the result in a variable, await sql.query("COMMIT"), and only then return it.',
    ],
  },
  // Sequelize ran its afterCommit hooks after a failed commit:
  // https://github.com/sequelize/sequelize/issues/14902
  "broadcast-before-commit": {
    why: "An action runs although nothing has been committed. People would be told of a change that never happened.",
    hints: [
      "Can the change still be undone when your action runs?",
      "Look at where the actions are called. A finally block also runs after a failure.",
      "Let afterCommit push the action into a list. Call the list only after COMMIT has succeeded.",
    ],
  },
  "action-lost": {
    why: "Not every action runs once, in order. The actions wake the sockets, so a message would be saved and not shown.",
    hints: [
      "What if the work calls afterCommit twice?",
      "Look at where you keep the actions, and at when you read that list. Is borrow awaited before then?",
      "Make a new list in each call of inTransaction, and loop over it after the commit.",
    ],
  },
  "actions-shared": {
    why: "Two transactions share one list of actions. One runs the actions of another that failed, or loses its own.",
    hints: [
      "Ana's transaction failed. Where are her actions now?",
      "Look at the line that makes the list. Is it inside inTransaction?",
      "Make a new list in each call of inTransaction.",
    ],
  },
  "begin-not-awaited": {
    why: "BEGIN failed, and your code went on. With no transaction, each statement is saved by itself.",
    hints: [
      "How does your code learn that BEGIN has failed?",
      "Look at the line with BEGIN.",
      'Await sql.query("BEGIN") before you call work, and let its error reach the caller.',
    ],
  },
  "result-lost": {
    why: "What the work returns does not reach the caller. It is the stored message.",
    hints: [
      "Where does the work's result go?",
      "There are two functions to return from: the one that you give to borrow, and inTransaction.",
      "Return the result from the inner function, and return what borrow gives from the outer one.",
    ],
  },
  // https://github.com/stephencelis/SQLite.swift/issues/1203
  // https://github.com/r-dbi/RSQLite/issues/261
  "rollback-hides-cause": {
    why: "After some errors SQLite rolls back by itself. Your ROLLBACK then fails, and its error replaces the one that says what is wrong.",
    hints: [
      "What happens to an error when the catch block throws another?",
      "Look at the line with ROLLBACK.",
      "Give the ROLLBACK a catch of its own, and then throw the first error.",
    ],
  },
  "wrong-connection": {
    why: "A transaction belongs to one borrowed connection. A query on database itself is outside it: it mixes with other callers, or waits for the connection that you hold.",
    hints: [
      "Which connection does each of your statements use?",
      "Look for the word database between BEGIN and COMMIT, in both files.",
      "Do it all inside one database.borrow, and there use only sql. Give writeVersion that sql too.",
    ],
  },
} as const;
