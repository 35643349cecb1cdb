import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const guard = editsOf("guard.ts");
const ROOM = "message ? message.room : String(params.room)";
const OWN_NAME = "if (accountId !== undefined) return id";

export const ruleMistakes = {
  "not-a-reason": [
    guard(['return "Only its author or a moderator can delete a message.";', "return false;"]),
  ],
  "private-room-open": [
    guard(["(await accounts.isMember(room, accountId))", "accounts.isMember(room, accountId)"]),
  ],
  "private-by-spelling": [guard(["!isPrivate(room)", '!room.startsWith("private-")'])],
  "room-name-changed": [guard(["isMember(room, accountId)", "isMember(nameKey(room), accountId)"])],
  "room-of-message-ignored": [
    guard([ROOM, "String(params.room)"]),
    guard([ROOM, "String(params.room ?? message?.room)"]),
  ],
  "name-not-protected": [
    guard(["mayUseName({", "mayUseName({ role,"], [OWN_NAME, 'if (role === "member") return id']),
    guard(['id === accountId ? undefined : "Use your own name."', "undefined"]),
  ],
  "name-compared-as-typed": [
    guard(["nameKey(String(params.user))", "String(params.user).toLowerCase()"]),
    guard(["id === accountId ?", "String(params.user).toLowerCase() === accountId ?"]),
  ],
  "wrong-author": [guard(["accountId !== undefined && message?.authorId", "message?.authorId"])],
  "public-room-closed": [guard(["!isPrivate(room)", "isPrivate(room)"])],
  "member-shut-out": [guard(["isMember(room, accountId)", "isMember(accountId, room)"])],
  "good-name-refused": [
    guard(["(await accounts.findAccount(id))", "accounts.findAccount(id)"]),
    guard(["id === accountId ?", "id !== accountId ?"]),
  ],
  "author-refused": [guard(["message?.authorId", "message?.user"])],
} satisfies WrongPrograms;
