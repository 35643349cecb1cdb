const http = require("node:http");
const WebSocketServer = require("websocket").server;

const httpServer = http.createServer((_req, res) => res.writeHead(404).end());
const wsServer = new WebSocketServer({ httpServer });

const said = [];
const isGood = (value) => typeof value === "string" && value.trim() !== "";

function handle(connection, data) {
  if (data.command === "catch-up") {
    connection.sendUTF(JSON.stringify({ command: "everything", said }));
  } else if (data.command === "speak" && isGood(data.who) && isGood(data.what)) {
    said.push({ who: data.who, what: data.what });
    wsServer.broadcastUTF(JSON.stringify({ command: "spoken", ...said.at(-1) }));
  }
}

wsServer.on("request", (request) => {
  if (!request.requestedProtocols.includes("team-chat")) return request.reject();
  const connection = request.accept("team-chat", request.origin);
  connection.on("message", (frame) => {
    try {
      handle(connection, JSON.parse(frame.utf8Data));
    } catch (error) {
      console.log("Ignored a frame:", error.message);
    }
  });
});

httpServer.listen(9000);
