// What a reviewer would say of a chat page. The wrong programs are edits of step 2's solution.
import { editsOf, type WrongPrograms } from "../edits.ts";

const [store, view, polling] = ["store.ts", "view.ts", "polling.ts"].map(editsOf);

export const pageAdvice = {
  "failed-send-loses-text": [
    view(["return response.ok;", "return true;"]),
    view(["if (!sent) messageBox.value = message + messageBox.value;", ""]),
  ],
  "warning-untrue": [
    view(['showProblem("The server did not answer. Try again.");', ""]),
    view(['showProblem(response.ok ? "" : ', "if (!response.ok) showProblem("]),
    view(["await response.text()", "response.text()"]),
  ],
  "box-not-emptied": [
    view(['messageBox.value = "";', ""], ["message + messageBox.value", "message"]),
  ],
  "time-not-shown": [
    view(["showTime(row.time, message.sentAt);", ""]),
    view(["message.sentAt", "Date.now()"]),
    store(
      ["new Date().toISOString()", "started"],
      ["const run =", "const started = new Date().toISOString();\nconst run ="],
    ),
  ],
  "out-of-order": [polling(["of news.messages", "of news.messages.reverse()"])],
  "status-untrue": [
    polling(['showConnection("connected");', ""]),
    polling(['showConnection("offline");', ""]),
    polling(["      wait = 0;\n", ""]),
  ],
  "error-hidden": [polling(["console.error(error);", ""])],
} satisfies WrongPrograms;
