// What a reviewer would say of a chat page. The wrong programs are edits of step 2's solution.
import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const [store, view, polling] = ["store.ts", "view.ts", "polling.ts"].map(editsOf);

export const pageAdvice = {
  "failed-send-loses-text": [
    view(["return response.ok;", "return true;"]),
    view(["draft.finish(sent);", "draft.finish(true);"]),
  ],
  "warning-untrue": [
    view(["showNoAnswer();", ""]),
    view(['showProblem(response.ok ? "" : ', "if (!response.ok) showProblem("]),
    view(["await response.text()", "response.text()"]),
  ],
  "draft-not-finished": [view(["draft.finish(sent);", "if (!sent) draft.finish(false);"])],
  "box-not-emptied": [
    view(["draft.finish(sent);", "draft.finish(false);"]),
    view(["takeDraft();", "{ text: chatControls().messageBox.value, finish() {} };"]),
  ],
  "time-not-shown": [
    view(["showTime(row.time, message.sentAt);", ""]),
    view(["message.sentAt", "Date.now()"]),
    store(
      ["new Date().toISOString()", "started"],
      ["const listeners =", "const started = new Date().toISOString();\nconst listeners ="],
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
