import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const sessions = editsOf("sessions.ts");
const HASH = 'createHash("sha256").update(token).digest("hex")';
const LOOK_UP = "await accounts.findSession(hashOf(token))";
export const OWN = "origin === `http://${host}` || origin === `https://${host}`";
const NOW: [string, string] = [
  "/** Stores a session",
  "const now = Date.now();\n/** Stores a session",
];

export const sessionMistakes = {
  "token-guessable": [
    sessions(['randomBytes(32).toString("base64url")', 'randomBytes(12).toString("hex")']),

    sessions([
      'randomBytes(32).toString("base64url")',
      "hashOf(accountId + Date.now() + Math.random())",
    ]),
  ],
  "token-stored": [sessions([HASH, "token"])],
  "session-not-found": [sessions([LOOK_UP, "await accounts.findSession(hashOf(hashOf(token)))"])],
  "wrong-expiry": [
    sessions(["Date.now() + seconds", "seconds"]),
    sessions(["seconds * 1000", "seconds"]),
    sessions(["seconds * 1000", "60_000"]),
  ],
  "session-not-awaited": [sessions(["await accounts.addSession", "accounts.addSession"])],
  "session-never-ends": [
    sessions(["session && Date.now() < session.expiresAt ? session : undefined", "session"]),
  ],
  "sign-out-ignored": [
    sessions(
      ["/** Stores a session", "const known = new Map();\n/** Stores a session"],
      [LOOK_UP, `known.get(token) ?? (${LOOK_UP});\nknown.set(token, session)`],
    ),
  ],
  "origin-unchecked": [sessions([OWN, "true"])],
  "own-origin-refused": [
    sessions(["if (origin === undefined) return true;", ""]),
    sessions([OWN, 'origin === `${host.includes(":") ? "http" : "https"}://${host}`']),
  ],
  "origin-half-checked": [
    sessions([OWN, "new RegExp(`^https?://${host}$`).test(origin)"]),
    sessions([OWN, "origin.endsWith(host)"]),
    sessions([OWN, `${OWN} || origin === "http://localhost:3000"`]),
  ],
  "session-not-stored": [
    sessions(["await accounts.addSession", ""]),
    sessions([`return ${HASH}`, HASH]),
  ],
  "time-read-once": [
    sessions(NOW, ["Date.now() + seconds", "now + seconds"]),
    sessions(NOW, ["Date.now() < session", "now < session"]),
  ],
  "look-up-not-awaited": [sessions(["await accounts.findSession", "accounts.findSession"])],
  "live-session-refused": [sessions(["Date.now() < session", "Date.now() > session"])],
} satisfies WrongPrograms;
