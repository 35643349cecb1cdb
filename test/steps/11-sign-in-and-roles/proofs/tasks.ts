import { type Edits, editsOf } from "../../../support/edits.ts";

const [passwords, sessions, guard] = ["passwords.ts", "sessions.ts", "guard.ts"].map(editsOf);

/** Each rule of the starter ends alike, so it is found by the last words of its comment. */
const rule = (after: string, code: string) =>
  guard([`${after}\n  return undefined;`, `${after}\n${code}`]);

export default [
  passwords([
    "return password;",
    `const salt = randomBytes(16);
    const hash = await slowHash(password, salt, cost);
    return [cost, salt.toString("hex"), hash.toString("hex")].join(":");`,
  ]),
  passwords([
    "return password === stored;",
    `const [cost, salt, hash] = stored.split(":");
    const tried = await slowHash(password, Buffer.from(salt, "hex"), Number(cost));
    return timingSafeEqual(tried, Buffer.from(hash, "hex"));`,
  ]),
  sessions(
    ["Buffer.from(accountId)", "randomBytes(16)"],
    ["tokenHash: token", 'tokenHash: createHash("sha256").update(token).digest("hex")'],
    ["Number.MAX_SAFE_INTEGER", "Date.now() + seconds * 1000"],
  ),
  sessions([
    "return accounts.findSession(token);",
    `const session = await accounts.findSession(createHash("sha256").update(token).digest("hex"));
    return session && Date.now() < session.expiresAt ? session : undefined;`,
  ]),
  sessions([
    "return true;",
    'return [undefined, "http://" + host, "https://" + host].includes(origin);',
  ]),
  guard([
    "return next(call);",
    `let reason;
    for (const { roles, methods, when = [] } of permissions) {
      if (!roles.includes(attempt.role) || !methods.includes(call.method)) continue;
      reason = undefined;
      for (const rule of when) reason ??= await rule(attempt);
      if (!reason) return next(call);
    }
    throw refusal(attempt.role, reason);`,
  ]),
  rule(
    "a room or a message.",
    `const room = message ? message.room : String(params.room);
    if (!isPrivate(room)) return undefined;
    return accountId && (await accounts.isMember(room, accountId)) ? undefined : "Members only.";`,
  ),
  rule(
    "one that is free.",
    `const id = nameKey(String(params.user));
    if (accountId) return id === accountId ? undefined : "Use your own name.";
    return (await accounts.findAccount(id)) ? "That name is taken." : undefined;`,
  ),
  rule(
    "wrote the message.",
    'return accountId && message?.authorId === accountId ? undefined : "It is not yours.";',
  ),
] satisfies Edits[];
