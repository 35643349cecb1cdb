import { editsOf, type WrongPrograms } from "../../../support/edits.ts";

const page = editsOf("on-page.ts");

export const LOADS = "meHooks.push(() => load().catch(panel.showProblem));";
export const SENDS = 'await client.call("send-direct", { to, message, key });';
export const EMPTIES = 'if (panel.messageBox.value === message) panel.messageBox.value = "";';
export const ON_INPUT = 'panel.form.addEventListener("input"';

export const directPageMistakes: WrongPrograms = {
  "panel-missing": [page(["let key", "directPanel();\nlet key"])],
  "called-as-guest": [
    page([LOADS, 'meHooks.push(() => client.call("direct-messages").then(load));']),
  ],
  "list-not-shown": [page([LOADS, "load();"]), page(["panel.list.append(item.element);", ""])],
  "item-not-filled": [page(["item.text.textContent", "item.text"])],
  "accounts-not-shown": [page(["item.from.textContent = from;", ""])],
  "direct-shown-twice": [
    page(["panel.list.replaceChildren();", ""]),
    page([SENDS, `show(${SENDS.slice(0, -1)});`]),
  ],
  "shown-out-of-order": [page(["list.append", "list.prepend"])],
  "missed-while-away": [page([LOADS, "meHooks.push(() => newestShown || load());"])],
  "shown-after-sign-out": [
    page([LOADS, "meHooks.push(() => me.id && load());"]),
    page(["const count = me.id ?", "if (!me.id) return;\nconst count = me.id ?"]),
  ],
  "arrival-not-shown": [page(['set("direct-message"', 'set("direct-messages"'])],
  "form-not-sent": [page(["{ to, message, key }", "{ to, message }"])],
  "direct-box-not-emptied": [page([EMPTIES, ""])],
  "refusal-not-shown": [page(["panel.showProblem(error);", "console.log(error);"])],
  "refused-text-lost": [page([SENDS, `${EMPTIES}\n${SENDS}`])],
  "old-error-stays": [page(['panel.showProblem("");', ""])],
  "retry-has-new-key": [page(["message, key }", "message, key: newKey() }"])],
  "key-kept-too-long": [
    page(["    key = newKey();", ""], [EMPTIES, `key = newKey();\n${EMPTIES}`]),
    page([ON_INPUT, ON_INPUT.replace("form", "messageBox")]),
  ],
  "unread-not-shown": [page(["await showCount();", ""])],
  "unread-out-of-date": [
    page(["return showCount();", ""]),
    page(["return showCount();", "if (message.from !== me.id) return showCount();"]),
    page(['client.methods.set("direct-read", showCount);', ""]),
  ],
  "not-marked": [
    page(["newestShown = id;", ""]),
    page(["upTo: newestShown", "upTo: panel.list.children.length"]),
  ],
  "unseen-marked": [page(["upTo: newestShown", "upTo: Number.MAX_SAFE_INTEGER"])],
};
