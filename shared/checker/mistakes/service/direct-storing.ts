export const directStoringMistakes = {
  "no-table": {
    why: "No migration of yours makes a table, so a direct message has nowhere to go.",
    hints: [
      "What must one row remember about a message?",
      "Look at MIGRATIONS in migrations.ts, and at the bookmarks table in stage 1.",
      "MIGRATIONS is a list of lists. Put [`CREATE TABLE … (…)`] inside it, with one column for each thing that task 1 names.",
    ],
  },
  "migration-fails": {
    why: "SQLite refused a statement of your migration, so the server did not start.",
    hints: [
      "Which word or sign does the error name?",
      "Look at it in migrations.ts, and at what stands just before it. Is the statement inside a list of its own?",
      "Put a comma between columns, and none after the last. Do not call a column from or to. The shape is [[`CREATE TABLE …`]], with two pairs of brackets.",
    ],
  },
  "method-missing": {
    why: "The server has no method of this name.",
    hints: [
      "Which name does the protocol give this method?",
      "Look for service.method in addFeature, in on-server.ts. Compare the spelling.",
      "Add service.method(name, rules, async (params, caller) => { … }), and put its name in PERMISSIONS.",
    ],
  },
  "permission-missing": {
    why: "The method is there, but no entry of PERMISSIONS lets this person call it. The guard refuses all that it is not told to allow.",
    hints: [
      "Who may call this method?",
      "Look at PERMISSIONS in on-server.ts. Is the method's name there, in the same spelling?",
      "Add it to the methods of a permission whose roles are SIGNED_IN.",
    ],
  },
  "right-call-refused": {
    why: "This call follows the protocol, and your method refused it.",
    hints: [
      "Which rule or throw gives this reply?",
      "Compare your rules with the params in the lesson's table, and with the limits in task 4.",
      "Have a rule for each param, and for no other. The sender is no param: take it from the caller. Look an account up by nameKey(to), with await.",
    ],
  },
  "direct-sql-fails": {
    why: "The database refused one of your statements.",
    hints: [
      "What does the error say is missing or wrong?",
      "Compare the statement on that line with your table in migrations.ts. Count its $1, $2 and so on, and its values.",
      'Spell each column as the table does, and give a value to each that is NOT NULL. A value is text, a number or null. "from" and "to" need double quotes after AS.',
    ],
  },
  "method-throws": {
    why: "The call was fine, but your method threw an error.",
    hints: [
      "What does the error say, and which value is not what you thought?",
      "Look at the line in the error. Log each value that it uses, just above it.",
      "The function gets (params, caller), in that order. A query gives a promise of a list of rows: await it, and then take the first row.",
    ],
  },
  "storage-inside-write": {
    why: "A transaction has the database's only connection. Inside it, something asks for the connection again, and waits for ever.",
    hints: [
      "What runs inside the function that you give to storage.write?",
      "Look there for storage.read, storage.write or accounts.findAccount.",
      "Use only sql.query inside it. Move all else before or after the write.",
    ],
  },
  "direct-malformed": {
    why: "What your server gave is not a direct message as the protocol has it.",
    hints: [
      "Which field is missing, or has another name or value?",
      "Look at the columns after RETURNING or SELECT, and at what you return or send.",
      'Name the columns with AS, as in sender AS "from". A query gives a list, so take its first row. from and to are account ids.',
    ],
  },
  "name-not-made-an-id": {
    why: '"Ana", "ANA " and "ana" are one account, and its id is "ana". Your method does not make that id from the name.',
    hints: [
      "What is the difference between a name and an id?",
      "Follow the param to, from the rule to the query.",
      "Use nameKey(to) to find the account, and store that id.",
    ],
  },
  "id-not-rising": {
    why: "A later message must have a higher id, or nobody can say how far they have read.",
    hints: [
      "Who chooses the id?",
      "Look at the id column in migrations.ts, and at your INSERT.",
      "Make it id INTEGER PRIMARY KEY, leave it out of the INSERT, and ask for it with RETURNING.",
    ],
  },
  "text-pasted-in-sql": {
    why: "A plain message works, and one with a quote does not. So a person's text has become part of your SQL, and could do anything there.",
    hints: [
      "How does the text get into your statement?",
      "Look for ${…} or + in the text of the statement.",
      "Write $1, $2 and so on in the statement, and give the values in the list after it.",
    ],
  },
  "direct-text-changed": {
    why: "The stored text is not what was typed.",
    hints: [
      "What happens to the text between the param and the row?",
      "Look for trim, replace or an escaping function.",
      "Store the text as it is. textContent keeps it safe on the page.",
    ],
  },
  "guest-not-refused": {
    why: "A guest has no account, so they have no direct messages. This method must tell them to sign in.",
    hints: [
      "What is the account id of a guest?",
      "Look at the roles of this method's permission.",
      "Give the permission the roles SIGNED_IN, and get the id with accountIdOf(caller).",
    ],
  },
  "list-not-given": {
    why: "direct-messages must give a list, even when that is empty.",
    hints: [
      "What does your method return?",
      "Look for a missing return or await, and for a list inside an object.",
      "Return the rows themselves: const rows = await storage.read(…), and then return them.",
    ],
  },
  "list-leaks": {
    why: "Somebody can read a message that is neither from them nor to them.",
    hints: [
      "Which rows does your query leave out?",
      "Look at the WHERE of direct-messages. Does a role or a param change it?",
      "Keep only the rows whose sender or recipient is accountIdOf(caller).",
    ],
  },
  "list-incomplete": {
    why: "The list lacks a message that this person has sent or received.",
    hints: [
      "Is the row missing from the table, or only from the list?",
      "Look at the WHERE of direct-messages, and at the ids that your INSERT stores.",
      "The caller may be the sender OR the recipient. Both columns must hold account ids, in small letters.",
    ],
  },
  "list-out-of-order": {
    why: "The list must have each message once, with the oldest first.",
    hints: [
      "In which order does your query give its rows?",
      "Look at its ORDER BY, and at what you do with the rows afterwards.",
      "Order by id. If the query has DESC, turn the list round with reverse().",
    ],
  },
  "not-newest-hundred": {
    why: "The list must be the caller's newest 100 messages, oldest first.",
    hints: [
      "Which end of the rows does LIMIT keep?",
      "Look at ORDER BY and LIMIT in direct-messages.",
      "LIMIT keeps the first rows. So ask for ORDER BY id DESC LIMIT 100, after the WHERE, and then reverse() the list.",
    ],
  },
  "direct-lost-on-restart": {
    why: "This was kept only in the server's memory, which a restart empties.",
    hints: [
      "Where is it, while the server is down?",
      "Look for an array, Map or Set in on-server.ts.",
      "Keep it in your table, with storage.write, and read it from there.",
    ],
  },
  "unknown-recipient": {
    why: "A message to a name that nobody has must be refused with not-found. Or a typing slip looks like a success, and whoever registers that name later can read it.",
    hints: [
      "How can you tell whether an account exists?",
      "Look at accounts.findAccount in the lesson's table. It gives a promise.",
      'Await it before you store. If it gives undefined, throw new CallError("not-found", …).',
    ],
  },
  "param-not-checked": {
    why: "This param is wrong, and the call must be refused with invalid-params.",
    hints: [
      "Which rule does this param have?",
      "Compare the rules in service.method with the lesson's task.",
      "Give each param its rule: text(limit) for text, and wholeNumber for an id. The server applies them before your function runs.",
    ],
  },
  "stored-though-refused": {
    why: "The call was refused, and its message was stored all the same.",
    hints: [
      "Which comes first: the test, or the write?",
      "Look at the order of the lines in send-direct.",
      "Throw before storage.write, and not after it.",
    ],
  },
  "direct-stored-twice": {
    why: "A retry has made a second row. The table must be what remembers a key.",
    hints: [
      "How can the database know that it has seen this key?",
      "Look for UNIQUE in your table, and for ON CONFLICT in your INSERT.",
      "Store the key. Make the sender and the key UNIQUE together, and insert with ON CONFLICT DO NOTHING.",
    ],
  },
  "retry-not-answered": {
    why: "A retry must succeed, and give the message that was stored the first time. Its sender never got that reply.",
    hints: [
      "What does your INSERT give when the key is known?",
      "Without ON CONFLICT it fails. With ON CONFLICT DO NOTHING it gives no row.",
      "If no row comes back, SELECT the one with this sender and this key, and return that.",
    ],
  },
  "key-of-everyone": {
    why: "A key belongs to its sender. Here one person's key blocks another's message, or fetches a message that is not theirs.",
    hints: [
      "What if two people choose the same key?",
      "Look at UNIQUE in your table, and at the WHERE that finds the first message.",
      "Use the sender and the key together, in both places.",
    ],
  },
  "same-text-dropped": {
    why: "People do say the same thing twice. Only the key tells a retry from a new message.",
    hints: [
      "What makes two calls the same message?",
      "Look at the columns of UNIQUE, and at any query that looks for an earlier row.",
      "Compare the sender and the key, and not the text.",
    ],
  },
} as const;
