// How the lessons say that a chat page is used. A page may have markup of its own with these names.
import type { WireEvent } from "../../wire/events.ts";
import { boxNamed, buttonNamed, type PageUse, REACTION_NAMES, type Transport } from "./page-use.ts";

export const MESSAGE_PATH = "/message";

const event: WireEvent = {
  ...{ exchange: 0, lane: "", kind: "request", direction: "to-server", socket: false },
  ...{ method: "POST", url: MESSAGE_PATH, headers: ["Content-Type", "application/json"] },
  ...{ body: JSON.stringify({ user: "", message: "" }), bytes: 0, fate: "passed", at: 0 },
};

export const lessonUse = (transport: Transport): PageUse => ({
  transport,
  send: {
    name: boxNamed("name|user|author"),
    message: boxNamed("message|text"),
    others: [],
    press: { at: buttonNamed("send|submit|post"), label: "Send" },
    required: "a box labelled Name, a box labelled Message, and a button named Send",
  },
  hasNames: true,
  reactions: {
    like: { button: buttonNamed(REACTION_NAMES.like.source), count: "labelled" },
    dislike: { button: buttonNamed(REACTION_NAMES.dislike.source), count: "labelled" },
  },
  notices: { status: "#connection", warning: "#problem", drafts: "#drafts" },
  rowClasses: { user: "user", text: "text" },
  request: { event, name: ["json.user"], text: ["json.message"] },
});
