import { type Edits, editsOf } from "../../../support/edits.ts";

const [table, server, page] = ["migrations.ts", "on-server.ts", "on-page.ts"].map(editsOf);
const allow = (method: string): [string, string] => [
  "Permission[] = [",
  `Permission[] = [{ roles: SIGNED_IN, methods: ["${method}"] },`,
];
const add = (task: number, code: string): [string, string] => [
  `// TODO ${task}:`,
  `${code}\n// Done:`,
];

export default [
  table(
    add(
      1,
      `[\`CREATE TABLE dm (id INTEGER PRIMARY KEY, a TEXT, b TEXT, message TEXT, k TEXT,
        seen INTEGER DEFAULT 0, UNIQUE (a, k))\`],`,
    ),
  ),
  server(
    allow("send-direct"),
    add(
      2,
      `const FIELDS = 'id, a AS "from", b AS "to", message';
      const rules = { to: text(40), message: text(1000), key: text(100) };
      service.method("send-direct", rules, async ({ to, message, key }, caller) => {
        const [a, b] = [accountIdOf(caller), nameKey(to)];
        const insert = \`INSERT INTO dm (a, b, message, k) VALUES ($1, $2, $3, $4) RETURNING \${FIELDS}\`;
        const [row] = await storage.write((sql) => sql.query(insert, [a, b, message, key]));
        return row;
      });`,
    ),
  ),
  server(
    allow("direct-messages"),
    add(
      3,
      `service.method("direct-messages", {}, async (_, { accountId }) => {
        const select = \`SELECT \${FIELDS} FROM dm WHERE $1 IN (a, b) ORDER BY id\`;
        return (await storage.read(select, [accountId])).slice(-100);
      });`,
    ),
  ),
  server([
    "const insert",
    'if (!(await accounts.findAccount(b))) throw new CallError("not-found", "Who?");\nconst insert',
  ]),
  server([
    "const insert",
    `const [known] = await storage.read(\`SELECT \${FIELDS} FROM dm WHERE a = $1 AND k = $2\`, [a, key]);
    if (known) return known;
    const insert`,
  ]),
  server([
    "return row;",
    `for (const each of service.connections) {
      if ([a, b].includes(each.caller.accountId)) each.notify("direct-message", row);
    }
    return row;`,
  ]),
  server(
    allow("unread-direct"),
    add(
      7,
      `service.method("unread-direct", {}, async (_, { accountId }) =>
        (await storage.read("SELECT id FROM dm WHERE b = $1 AND seen = 0", [accountId])).length);`,
    ),
  ),
  server(
    allow("read-direct"),
    add(
      8,
      `service.method("read-direct", { upTo: wholeNumber }, async ({ upTo }, { accountId }) => {
        const update = "UPDATE dm SET seen = 1 WHERE b = $1 AND id <= $2";
        await storage.write((sql) => sql.query(update, [accountId, upTo]));
        for (const each of service.connections) {
          if (each.caller.accountId === accountId) each.notify("direct-read");
        }
      });`,
    ),
  ),
  page(
    add(
      9,
      `let shown = [];
      async function load() {
        shown = me.id ? await client.call("direct-messages") : [];
        panel.list.replaceChildren(...shown.map(({ from, to, message }) =>
          Object.assign(document.createElement("li"), { textContent: \`\${from} > \${to}: \${message}\` })));
      }
      meHooks.push(load);`,
    ),
  ),
  page(add(10, 'client.methods.set("direct-message", load);')),
  page(
    add(
      11,
      `panel.form.onsubmit = (event) => {
        event.preventDefault();
        panel.showProblem("");
        const params = { to: panel.toBox.value, message: panel.messageBox.value, key: newKey() };
        client.call("send-direct", params).then(() => panel.form.reset(), panel.showProblem);
      };`,
    ),
  ),
  page(
    ["key: newKey()", "key"],
    add(12, "let key;\npanel.form.oninput = () => { key = newKey(); };"),
  ),
  page(
    [
      "panel.list.",
      'panel.unread.textContent = (me.id && await client.call("unread-direct")) || "";\npanel.list.',
    ],
    add(
      13,
      `client.methods.set("direct-read", load);
      panel.readButton.onclick = () => client.call("read-direct", { upTo: shown.at(-1).id });`,
    ),
  ),
] satisfies Edits[];
