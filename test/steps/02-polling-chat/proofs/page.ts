// Mistakes in a chat page's own work. The wrong programs are edits of step 2's solution.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const [server, store, view, polling] = ["server.ts", "store.ts", "view.ts", "polling.ts"].map(
  editsOf,
);
const TEXT = "row.text.textContent = message.message;";
const SEND = 'const sent = await post("/message", { user: userBox.value, message: draft.text });';

export const pageMistakes = {
  "message-not-shown": [
    view(["list.append(row.element);", ""]),
    view(["message.message;", "message.text;"]),
  ],
  "id-repeated": [
    {
      ...store(["const message = { user", "const message = { id: run, user"]),
      ...view(
        ["export function showMessage", "const shown = new Set();\nexport function showMessage"],
        ["const row =", "if (shown.has(message.id)) return;\nshown.add(message.id);\nconst row ="],
      ),
    },
  ],
  "message-not-sent": [
    view([SEND, "const sent = true;"]),
    view(["draft.text", "chatControls().messageBox.value"]),
  ],
  "element-sent": [
    view(["user: userBox.value", "user: userBox"]),
    view(["draft.text", "`${chatControls().messageBox}`"]),
  ],
  "page-error": [
    polling(["\nsendOnSubmit();", "\nsendOnsubmit();"]),
    polling(["\nsendOnSubmit();\nkeepPolling();", "\nkeepPolling();\nsendOnsubmit();"]),
  ],
  "name-and-text-mixed": [
    view(
      ["= message.user;", "= message.message ;"],
      ["text.textContent = message.message;", "text.textContent = message.user;"],
    ),
    view(["userBox.value, message: draft.text", "draft.text, message: userBox.value"]),
    view(["= message.user;", "= message.message;"]),
    store(["message: input.message,", "message: input.user,"]),
  ],
  "name-not-shown": [
    view(["= message.user;", "= message.name;"]),
    view(["user: userBox.value", 'user: "Guest"']),
  ],
  "own-request-refused": [view(["{ user: userBox.value,", "{ name: userBox.value,"])],
  "object-not-stringified": [view(["body: JSON.stringify(body)", "body"])],
  "form-reloads-page": [view(["event.preventDefault();", ""])],
  "controls-missing": [
    view(["list.append(row.element);", "list.append(row.element);\nform.remove();"]),
  ],
  "html-injection": [
    view(["text.textContent", "text.innerHTML"]),
    view(["user.textContent", "user.innerHTML"]),
  ],
  "text-mangled": [
    view([TEXT, 'row.text.textContent = message.message.replaceAll("<", "&lt;");']),
    server([
      "addMessage(req.body)",
      'addMessage(JSON.parse(JSON.stringify(req.body).replace(/[<>&]/g, "")))',
    ]),
  ],
  "duplicate-messages": [
    view([SEND, `showMessage({ user: userBox.value, message: draft.text, sentAt: "" });\n${SEND}`]),
    server(["messages: messagesSince(since) }", 'messages: messagesSince("") }']),
  ],
  "sent-twice": [
    view([SEND, `post("/message", { user: userBox.value, message: draft.text });\n${SEND}`]),
  ],
  "repeat-dropped": [
    view([
      "  const row = newRow();",
      "if (list.textContent.includes(message.message)) return;\nconst row = newRow();",
    ]),
  ],
} satisfies WrongPrograms;
