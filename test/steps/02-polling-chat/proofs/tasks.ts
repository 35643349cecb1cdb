import { findStep } from "../../../../shared/checker/steps.ts";
import { solutionOfTask } from "../../../../shared/workbook/work/task-solution.ts";
import { type Edits, editsOf } from "../../../support/edits.ts";

const [server, store, view, page] = ["server.ts", "store.ts", "view.ts", "polling.ts"].map(editsOf);
const REPLY = "res.json({ cursor: currentCursor(), messages: messagesSince(req.query.since) });";
/** What a learner who is stuck is shown. */
const shown = (task: number, name: string): string =>
  `${solutionOfTask(findStep(2), task).find(({ file }) => file === name)?.code}`;
const shownInPlaceOf = (before: number, task: number, name: string): Edits =>
  editsOf(name)([shown(before, name), shown(task, name)]);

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
    ...server(["// TODO 3:", `${shown(3, "server.ts")} //`]),
  },
  {
    ...view([
      "// TODO 4:",
      `const row = newRow();
      row.user.textContent = message.user;
      row.text.textContent = message.message;
      list.append(row.element); //`,
    ]),
    ...page(["async function keepPolling", `${shown(4, "polling.ts")}\nasync function given`]),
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
    ...shownInPlaceOf(3, 6, "server.ts"),
  },
  shownInPlaceOf(4, 7, "polling.ts"),
  shownInPlaceOf(7, 8, "polling.ts"),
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
      ["/messages?since=", "/messages?wait=` + wait + `&since="],
      ["while (true) {", "let wait = 0;\nwhile (true) {"],
      ["cursor = news.cursor;", "cursor = news.cursor;\nwait = 25;"],
      ["}\n    await pause(1000);", "wait = 0;\nawait pause(1000);\n}"],
    ),
  },
] satisfies Edits[];
