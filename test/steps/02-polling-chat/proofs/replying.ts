import { editsOf } from "../../../support/edits.ts";

const server = editsOf("server.ts");

export const replyingMistakes = {
  "body-not-read": [
    server(['"/message", readJson,', '"/message",']),
    server(
      ['"/message", readJson,', '"/message",'],
      ["addMessage(req.body)", "addMessage(req.body.user)"],
    ),
  ],
  "status-after-send": [
    server(['.status(400).type("text").send(problem)', ".send(problem).status(400)"]),
  ],
};
