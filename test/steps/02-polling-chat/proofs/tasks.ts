import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, store, view, page] = ["server.ts", "store.ts", "view.ts", "polling.ts"].map(editsOf);
const REPLY = "res.json({ cursor: currentCursor(), messages: messagesSince(req.query.since) });";

export default [
  server([
    "// TODO 1:",
    `app.post("/message", readJson, (req, res) => {
      const problem = addMessage(req.body);
      res.status(problem ? 400 : 200).send(problem ?? "ok");
    }); //`,
  ]),
  store([
    "// TODO 2:",
    `if (!isJsonObject(input)) return "Not an object.";
    const { user, message } = input;
    if (typeof user !== "string" || typeof message !== "string") return "Not text.";
    if (user.trim() === "" || message.trim() === "") return "Blank.";
    messages.push({ user, message, sentAt: new Date().toISOString() }); //`,
  ]),
  {
    ...store(["return [];", "return messages;"]),
    ...server([
      "// TODO 3:",
      'app.get("/messages", (req, res) => {\nres.json({ messages: messagesSince(req.query.since) });\n}); //',
    ]),
  },
  {
    ...view([
      "// TODO 4:",
      `const row = newRow();
      row.user.textContent = message.user;
      row.text.textContent = message.message;
      list.append(row.element); //`,
    ]),
    ...page([
      "// TODO 4:",
      `const response = await fetch("/messages");
      const news = await response.json();
      for (const message of news.messages) showMessage(message); //`,
    ]),
  },
  view([
    "// TODO 5:",
    `const body = JSON.stringify({ user: userBox.value, message: takeDraft().text });
    await fetch("/message", { method: "POST", body }); //`,
  ]),
  {
    ...store(
      ['return "";', "return String(messages.length);"],
      ["return messages;", "return messages.slice(Number(cursor) || 0);"],
    ),
    ...server(["res.json({ messages", "res.json({ cursor: currentCursor(), messages"]),
  },
  page(
    [
      'const response = await fetch("/messages");',
      'let cursor = "";\nwhile (true) {\nconst response = await fetch("/messages?since=" + cursor);',
    ],
    ["// TODO 7:", "cursor = news.cursor;\nawait pause(1000);\n} //"],
  ),
  page(
    ["while (true) {", "while (true) {\ntry {"],
    ["await pause(1000);", "} catch (error) {\nconsole.error(error);\n}\nawait pause(1000);"],
  ),
  {
    ...store(["// TODO 9:", "for (const listener of listeners) listener(messages.at(-1)); //"]),
    ...server([
      REPLY,
      `if (!Number(req.query.wait) || messagesSince(req.query.since).length > 0) return ${REPLY}
      const [stopListening, timer] = [listen(finish), setTimeout(finish, MAX_WAIT_SECONDS * 1000)];
      res.on("close", stop);
      function stop() { stopListening(); clearTimeout(timer); }
      function finish() { stop(); ${REPLY} }`,
    ]),
    ...page(
      ['"/messages?since="', '"/messages?wait=" + wait + "&since="'],
      ["while (true) {", "let wait = 0;\nwhile (true) {"],
      ["cursor = news.cursor;", "cursor = news.cursor;\nwait = 25;"],
      ["}\nawait pause(1000);", "wait = 0;\nawait pause(1000);\n}"],
    ),
  },
] satisfies Edits[];
