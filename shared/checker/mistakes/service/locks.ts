export const lockMistakes = {
  "lock-not-taken": {
    why: "Nobody holds a lock of this name, and takeLock gives no token.",
    hints: [
      "What does sql.query give for an INSERT?",
      "Look for RETURNING. The result is a list of rows, and each row is an object.",
      "End the statement with RETURNING token, and give rows.at(0)?.token.",
    ],
  },
  "lock-taken-twice": {
    why: "The lock is held, and takeLock does not give undefined. Two servers then both do the work.",
    hints: [
      "When may the row be changed, and what must change in it?",
      "Look at the WHERE after DO UPDATE, and at whether a new holder gets a new expires_at.",
      "Update only WHERE locks.expires_at <= clock_timestamp(). If no row comes back, give undefined.",
    ],
  },
  "lock-never-expires": {
    why: "The lock's time is up, and nobody can take it. After one crash, the housekeeping would never be done again.",
    hints: [
      "Who removes the lock of a server that has crashed?",
      "Look at what happens ON CONFLICT. There, locks.expires_at is the old time, and excluded.expires_at the new.",
      "DO UPDATE the row WHERE locks.expires_at <= clock_timestamp().",
    ],
  },
  // https://github.com/bsm/redislock/issues/93
  "token-repeats": {
    why: "A new holder's token is not higher than the last one's. An old holder cannot be told from the new.",
    hints: [
      "Where is the last token remembered?",
      "Look at what takeLock sets the token to, and at whether releaseLock deletes the row. excluded.token is the one that you tried to insert.",
      "Set token = locks.token + 1. To release, keep the row, and set expires_at to now().",
    ],
  },
  "other-lock-changed": {
    why: "Taking one lock changed a lock with another name.",
    hints: [
      "Which rows does an UPDATE change if it has no WHERE?",
      "Look at each statement that writes.",
      "Give each one WHERE name = $1.",
    ],
  },
  // The same race, over a job: https://github.com/vishnukothakapu/linkid/issues/397
  "look-then-take": {
    why: "takeLock looks in one statement and writes in another. Two servers both look, and both find the lock free.",
    hints: [
      "What can another server do between your SELECT and your write?",
      "Look at the last SQL in the lesson. FOR UPDATE cannot lock a row that is not there yet.",
      "Use one INSERT … ON CONFLICT DO UPDATE … WHERE, and let the WHERE do the looking.",
    ],
  },
  "look-then-release": {
    why: "releaseLock looks at the token in one statement, and writes in another. A new holder came between the two, and its lock was freed.",
    hints: [
      "What can another server do between your SELECT and your UPDATE?",
      "Look at the WHERE of the UPDATE.",
      "Use one UPDATE, with both the name and the token in its WHERE.",
    ],
  },
  // https://github.com/FoundationDB/fdb-kubernetes-operator/issues/241
  "own-clock": {
    why: "The lock's time comes from this server's clock. Servers' clocks differ, so they disagree about who holds it.",
    hints: [
      "Which clock do all the servers share?",
      "Look for Date in takeLock.",
      "Use clock_timestamp() in the SQL, both to set expires_at and to test it.",
    ],
  },
  "wrong-lifetime": {
    why: "The lock does not last for the seconds that were asked for, counted from now. That must hold for a new lock, and for one that is taken again.",
    hints: [
      "In which unit is the third argument?",
      "Look at how you work out expires_at, in the INSERT and in the UPDATE.",
      "It is clock_timestamp() + $2 * interval '1 second', with seconds as $2.",
    ],
  },
  "time-spent-waiting": {
    advice: true,
    why: "takeLock may have to wait for the row, and its time is counted from before that wait. After a long one, it gives a lock that has already expired.",
    hints: [
      "B asks for 5 seconds, and waits 8 for the row. When does its lock end?",
      "Look for now(), which is when the transaction began. VALUES and excluded are also worked out before the wait.",
      "When the row is yours, set expires_at from clock_timestamp(), in an UPDATE of its own.",
    ],
  },
  // https://github.com/awslabs/amazon-dynamodb-lock-client/issues/1
  "token-not-checked": {
    why: "stillHolds must be true for the newest token of that name, and false for any other. That a lock is held does not say by whom.",
    hints: [
      "A was paused, and B holds the lock now. What differs between them?",
      "Look at the WHERE in stillHolds. An empty list of rows counts as true in an if.",
      "Select the row with this name and this token, and give rows.length > 0.",
    ],
  },
  "newest-token-refused": {
    advice: true,
    why: "The lock's time has run out, but nobody has taken it, so this token is still the newest. A slow holder stops for no reason.",
    hints: [
      "Who else could be at work, if no newer token exists?",
      "Look for expires_at in stillHolds.",
      "Test only the name and the token.",
    ],
  },
  "fence-left-open": {
    why: "stillHolds says yes, but that can stop being true before the write that follows it is committed.",
    hints: [
      "What if the server is paused just after stillHolds?",
      "Look at how you made others wait in nextPosition.",
      "End the SELECT that tests the token with FOR UPDATE.",
    ],
  },
  "lock-not-released": {
    why: "After releaseLock, the next server still has to wait for the lock's time to run out.",
    hints: [
      "What makes takeLock think that a lock is free?",
      "Look at the column that takeLock tests.",
      "Set expires_at to now(), in the row with this name and token.",
    ],
  },
  "released-for-another": {
    why: "releaseLock frees a lock that someone else holds. A third server can then take it, and two are at work.",
    hints: [
      "A's time ran out, and B has the lock. What should A's release do?",
      "Look at the WHERE in releaseLock.",
      "Change only the row that has both this name and this token.",
    ],
  },
} as const;
