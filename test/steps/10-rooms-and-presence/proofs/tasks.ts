import { type Edits, editsOf } from "../../../support/edits.ts";

const [rooms, presence, broadcast] = ["rooms.ts", "presence.ts", "broadcast.ts"].map(editsOf);

export default [
  rooms(
    ["(): Rooms {", "(): Rooms { const rooms = new Map();"],
    [
      "person?: Person): void {",
      `person?: Person): void {
        if (!rooms.has(room)) rooms.set(room, new Map());
        rooms.get(room).set(member, person);`,
    ],
    [
      "no person.\n    return [];",
      "no person.\nreturn [...(rooms.get(room)?.values() ?? [])].filter((person) => person);",
    ],
    ["return [];", "return [...rooms.keys()];"],
  ),
  rooms([
    "member: Member): void {",
    `member: Member): void {
      rooms.get(room)?.delete(member);
      if (rooms.get(room)?.size === 0) rooms.delete(room);`,
  ]),
  presence([
    "return people;",
    `return [...new Set(people.map(({ name }) => name))].map((name) => ({
      name,
      typing: people.some((tab) => tab.name === name && tab.typing),
    }));`,
  ]),
  presence([
    "return { changed: after, left: [] };",
    `const find = (list, name) => list.find((person) => person.name === name);
    const changed = after.filter(({ name, typing }) => find(before, name)?.typing !== typing);
    const left = before.map(({ name }) => name).filter((name) => !find(after, name));
    return changed.length + left.length > 0 ? { changed, left } : undefined;`,
  ]),
  presence(
    ["return function ask", "const start = performance.now();\nlet timer;\nreturn function ask"],
    [
      "work();",
      `timer ??= setTimeout(() => {
        timer = undefined;
        work();
      }, TICK_MS - ((performance.now() - start) % TICK_MS));`,
    ],
  ),
  broadcast(
    ["write(textFrame(JSON.stringify(envelope)))", "write(frame)"],
    ["for (const reader", "const frame = textFrame(JSON.stringify(envelope));\nfor (const reader"],
  ),
  broadcast(
    [
      "reader.write(frame);",
      `{
        if (waiting.size === 0) setImmediate(writeAll);
        waiting.set(reader, [...(waiting.get(reader) ?? []), frame]);
      }`,
    ],
    [
      "return function broadcast",
      `const waiting = new Map();
      function writeAll() {
        for (const [reader, frames] of waiting) reader.write(Buffer.concat(frames));
        waiting.clear();
      }
      return function broadcast`,
    ],
  ),
] satisfies Edits[];
