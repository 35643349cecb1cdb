export const backoffMistakes = {
  "wait-does-not-double": {
    why: "The limit starts at one second, and must double with each failure until it reaches the cap. Yours does not.",
    hints: [
      "What does closed need to remember from one call to the next?",
      "Keep a count of failures inside createBackoff. See that it goes up each time, and that nothing sets it back too soon.",
      "The limit is FIRST_WAIT_MS * 2 ** failures. Return half of it, plus a random part of the other half. In JavaScript, ^ is not a power.",
    ],
  },
  "wait-not-capped": {
    why: "From the sixth failure on, the limit stays at 30 seconds. With no cap, an hour offline can mean another hour before the page tries again.",
    hints: [
      "How long is your tenth wait?",
      "Look at where you work out the limit.",
      "Take Math.min of the doubled limit and LONGEST_WAIT_MS. Then choose the wait from that.",
    ],
  },
  // https://github.com/aws/aws-sdk-java/issues/874
  "wait-overflows": {
    why: "After many failures the wait goes wrong. A timer takes a negative wait as no wait, so the page would hammer a server that has been down for a while.",
    hints: [
      "What is your limit after 31 failures?",
      "Look for <<, which works on 32 bits only, or for a place where you stop trying.",
      "Use 2 ** failures. It may grow to Infinity, and Math.min still gives the cap.",
    ],
  },
  // https://github.com/multica-ai/multica/pull/5036
  "no-jitter": {
    why: "Pages that lost the server together will all come back together, and may knock it over again.",
    hints: [
      "If 200 pages run your code at the same moment, how many different waits are there?",
      "Look at where Math.random comes in. If the cap comes after it, the cap takes the chance away.",
      "Cap the limit first. Then return limit / 2 plus Math.random() times limit / 2.",
    ],
  },
  // https://github.com/socketio/socket.io-client/issues/326
  "wait-never-resets": {
    why: "The count of failures only goes up. After a few drops in a day, every short drop costs half a minute.",
    hints: [
      "When does your count go back to 0?",
      "opened can remember Date.now(). Then closed can tell how long the socket was open. Look at that comparison.",
      "At the start of closed: if the socket was open for STEADY_MS or more, set the count to 0.",
    ],
  },
  // https://github.com/pladaria/reconnecting-websocket/pull/25
  // https://github.com/yjs/y-websocket/pull/74
  "wait-resets-too-soon": {
    why: "The waits became short again, although that socket had not stayed open for five seconds. A server that is in trouble would get no rest.",
    hints: [
      "Does a socket that opens prove that the server is well? And does every socket open?",
      "Look at opened, and at the time that closed uses when this socket never opened. Is it 0, or an earlier socket's?",
      "Reset only in closed, and only if this socket was open for STEADY_MS. Then forget the time.",
    ],
  },
  "first-limit-wrong": {
    why: "The first limit is one second: at the start, and again after a socket that lasted. Yours begins at another step.",
    hints: [
      "What is your count of failures when the first limit is worked out?",
      "Look at the number that the count starts from and goes back to, and at whether it goes up before you use it.",
      "Start from 0. Work out the limit, and only then add 1.",
    ],
  },
  "wait-out-of-range": {
    why: "The wait must be anywhere from half the limit up to the limit. Yours is chosen from another range.",
    hints: [
      "What does your code give when Math.random() is 0, and when it is almost 1?",
      "Look at the line with Math.random.",
      "Return limit / 2, plus Math.random() times limit / 2.",
    ],
  },
  "reset-too-late": {
    why: "After a socket that lasted, the wait was still long. Only the wait after that one was short.",
    hints: [
      "Which comes first in closed: setting the count back, or working out the wait?",
      "Look at the order of the lines in closed.",
      "Move the test of STEADY_MS to the top of closed.",
    ],
  },
} as const;
