const path = require("node:path");
const express = require("express");
const WebSocketServer = require("websocket").server;

const httpServer = express()
  .use(express.static(path.join(__dirname, "public")))
  .listen(5000);
new WebSocketServer({ httpServer }).on("request", (request) => {
  request.accept(null, request.origin).send("Hello");
});
