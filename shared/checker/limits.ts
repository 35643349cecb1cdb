// Every limit and threshold of the checker. "Real" time is the computer's. "Fake" time is on the
// clock that the checks give a program, and passes only when a check moves it.

// What one program may use.

/** Real. A program that is still working after this gets no verdict. A loop is ended far sooner. */
export const WORK_LIMIT_MS = 45_000;
/** Real. For a check that hangs by a fault of its own. It is well above the limit for work. */
export const CHECK_LIMIT_MS = 120_000;
/** Real. A command that leaves waits this long for its processes. Each would also end by itself. */
export const CLOSE_LIMIT_MS = 10_000;
/** Real. For one of a learner's own tests. It is vitest's usual limit. */
export const OWN_TEST_MS = 5000;
/** Stops a runaway program. With a limit, V8 also collects garbage sooner. */
export const HEAP_LIMIT_MB = 512;
/** Nobody writes a larger file by hand. Some videos end in `.ts` too. */
export const LARGEST_CODE_BYTES = 2_000_000;
/** Copied before a check, for what does not read through `node:fs`, such as SQLite. */
export const COPIED_AT_ONCE = { entries: 200, bytes: 2_000_000 };
/** A program that was stopped after printing this much is told of its flood of logs. */
export const LOG_FLOOD_BYTES = 100_000;
/** A page in a loop would log errors without end, and only the first few are ever shown. */
export const MOST_PAGE_ERRORS = 20;

/** A lane is a server and a browser that play checks. A computer gets one for this much memory. */
export const LANES = { most: 4, bytes: 3 * 2 ** 30 };

/** How often an idle spare plays a chat of its own. V8 makes code quick only after many runs. */
export const WARM_UP_ROUNDS = { server: 60, browser: 60 };
/** Where one run follows another, as in a review of a class, warming up would only slow them. */
export const IDLE_BEFORE_WARM_UP_MS = 200;

// Endless loops. Processor time is used where it can be, so that a busy machine is never a loop.

/** Processor time with no turn of the event loop, after which a program is in an endless loop. */
export const LOOP_PROCESSOR_MS = 5000;
/** Real. A program that is silent for this long, and could compute but does not, waits in place. */
export const FROZEN_MS = 5000;
/** Real. How often a process shows its watchdog that its event loop turns. */
export const HEARTBEAT_MS = 100;
/** Real. How often the watchdog looks. It is longer than a beat, so a sound process has had one. */
export const WATCHDOG_MS = 200;
/** Real. Some loops, such as one in a regular expression, cannot be paused to find their line. */
export const PAUSE_LIMIT_MS = 2000;
/** Processor time in one turn, after which a program that keeps reading the clock sees it move. */
export const BUSY_WAIT_MS = 500;
/** In one move of the clock. A timer that sets another with no delay would never let it move. */
export const MOST_TIMERS = 200;

// When all is quiet. See run/quiet.ts.

/** Turns of the event loop with no traffic, after which a process has nothing more to send. */
export const STILL_TURNS = 4;
/** A process whose traffic goes on for this many turns answers anyway, and is asked again. */
export const MOST_TURNS = 40;
/** Traffic that has not ended after this many rounds of asking is left to run beside the check. */
export const MOST_ROUNDS = 3000;
/** Real. Bytes that stay unread for this long, and these rounds, are ones that nobody will read. */
export const UNREAD = { ms: 400, rounds: 20 };
/** Real. How long a run waits, once, for a connection, database or command that gives no answer. */
export const OUTSIDE_WAIT_MS = 5000;

// When a server has nothing left to do.

/** Fake. How long a request may take. A long poll is usually answered within it. */
export const REPLY_MS = 30_000;
/** Fake. How long a check waits for something to show, unless it says otherwise. */
export const SHOW_MS = 10_000;
/** Fake, or real for a package's own timer. How long a server may wait before it listens. */
export const START_MS = 10_000;
/** Real. A server must use no processor for this long before it is blamed for a silence. */
export const IDLE_MS = {
  reply: 1000,
  /** A program that has left one request unanswered is likely to leave many. */
  laterReply: 100,
  listening: 300,
  /** A top-level `await` often waits for something outside. */
  loading: 3000,
};
/** Real. How often an idle server is asked for its processor time. */
export const IDLE_LOOK_MS = 100;
/** What a process uses between two such looks when it only answers them. */
export const IDLE_PROCESSOR_MS = 3;
/** A program that has computed this much, and shows nothing for it, is going round in circles. */
export const ENDLESS_PROCESSOR_MS = 10_000;
/** Real. Most replies and loads end within this, and then need no asking. It decides no verdict. */
export const SHORTCUT_MS = 20;

// Working out an app of its own shape.

/** Fake. How long a person waits for a box or a button that is not ready. */
export const CONTROL_MS = 3000;
/** Fake. A page that pauses between held polls has nearly always asked again after this. */
export const POLL_PAUSE_MS = 1100;
/** Of one screen's buttons and boxes, the likeliest are tried, and no more than this. */
export const MOST_PRESSES = 8;
/** A page is tried at no more origins than this, and a landing page leads to no more pages. */
export const MOST_ADDRESSES = 6;
/** How many of a server's routes are asked for a page, and how many are sent a message. */
export const MOST_ROUTES = 24;
/** How many words of a server's code are tried as the command of a frame. */
export const MOST_COMMANDS = 8;
/** How many of a page's latest writes and requests keep their stack, to find a line by. */
export const MOST_TRACED = 300;

// Pages that never stop asking.

/** Fake. The time between any two things that people do. */
export const ACTION_GAP_MS = 5;
/** A page that sends this much with no time passing is in a loop, and must wait for the clock. */
export const BURST_LIMIT = { request: 25, frame: 200 };
/** Fake. How long such a page waits. */
export const BURST_PAUSE_MS = 250;
/** A browser gives up on a request after this many redirects. */
export const MOST_REDIRECTS = 20;
/** A story ends early after this much traffic. Pages that ask with no pause would make it slow. */
export const MOST_EVENTS_IN_A_STORY = 1500;
/** How often a story that has failed is played again, to find the few moves that it takes. */
export const MOST_REPLAYS = 20;
/** Waiting ends early after this much traffic, since more of the same shows nothing new. */
export const MOST_EVENTS_IN_A_WAIT = 120;
/** Fake. Timers that cause no traffic, as in an animation, are run in slices up to this long. */
export const LONGEST_SLICE_MS = 500;
/** How many events of one check the wire keeps. */
export const MOST_EVENTS = 10_000;

// Looking through an app's folder.

/** A chat has a few of each. A folder with more holds many apps, and each would cost seconds. */
export const MOST_SURVEYED = { files: 2000, servers: 8, pages: 16 };
