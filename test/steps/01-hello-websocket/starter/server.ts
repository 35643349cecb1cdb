import http from "node:http";
import express from "express";
import { server as WebSocketServer } from "websocket";
import { helloPage } from "../../shared/chat/server.ts";

const app = express();
app.get("/", helloPage(new URL("page.ts", import.meta.url)));

const server = http.createServer(app);

// TODO 1: make a WebSocketServer that shares `server`, so that pages and sockets use one port.

// TODO 2: when a page asks for a socket, accept the request. Then send "Hello" on the connection
// that you get back. Until a request is accepted or rejected, the browser keeps waiting.

const port = Number(process.env.PORT ?? 3000);
server.listen(port, () => console.log(`Listening on port ${port}`));
