// A server on two ports, which keeps what it is sent. A request's query says how to answer it.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { WebSocketServer } from "ws";

const KEPT =
  /^(host|origin|cookie|content-type|last-event-id|authorization|x-.*|access-control-.*)$/;
const SHORT = {
  origin: "Access-Control-Allow-Origin",
  methods: "Access-Control-Allow-Methods",
  headers: "Access-Control-Allow-Headers",
  credentials: "Access-Control-Allow-Credentials",
  expose: "Access-Control-Expose-Headers",
  cookie: "Set-Cookie",
  to: "Location",
  type: "Content-Type",
};

/** Nobody listens on the port `unused`. */
export async function listen(own, other, unused) {
  const log = [];
  const servers = [own, other].map((port) => createServer(answer).listen(port, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const [OWN, OTHER] = [own, other].map((port, i) => port || servers[i].address().port);
  const ports = { OWN, OTHER, UNUSED: unused };

  function keep({ method, url, headers }, body = "") {
    const kept = Object.entries(headers).filter(([name]) => KEPT.test(name));
    const line = [`${method} ${url}`, ...kept.sort().map((pair) => pair.join(": ")), body];
    log.push(line.join("\n").replace(/-*(WebKitFormBoundary|formdata-undici-)\w+/g, "BOUNDARY"));
  }

  async function answer(req, res) {
    const { pathname, searchParams: query } = new URL(req.url, "http://localhost");
    if (pathname === "/favicon.ico") return res.end();
    if (pathname === "/log") return res.end(JSON.stringify(log.splice(0)));
    if (pathname === "/page") return res.setHeader("Content-Type", "text/html").end(page(query));
    keep(req, `${await buffer(req)}`);

    res.setHeader("X-Secret", "42").setHeader("Content-Type", "text/plain");
    // Or else Chromium holds back the start of a text, to guess its type.
    res.setHeader("X-Content-Type-Options", "nosniff");
    for (const [short, name] of Object.entries(SHORT)) {
      const value = query.get(short);
      if (value) res.setHeader(name, value === "echo" ? req.headers.origin : value);
    }
    res.statusCode = Number(query.get(req.method === "OPTIONS" ? "preflight" : "status") ?? 200);
    if (req.method === "OPTIONS") return res.end();
    if (pathname === "/silent") return;
    res.write(query.get("body") ?? '{"text":"Zoë"}');
    if (pathname !== "/endless") res.end();
  }

  const page = (query) => `<!doctype html><meta charset="utf-8"><body><pre id="shown"></pre>
    <script>const PORTS = ${JSON.stringify(ports)};
    ${readFileSync(new URL("pages.js", import.meta.url), "utf8").replace("export ", "")}
    play(${JSON.stringify(query.get("name"))});</script>`;

  for (const server of servers) {
    new WebSocketServer({ server }).on("connection", (socket, req) => {
      keep(req);
      socket.on("message", (data, isBinary) => {
        log.push(`frame ${data}`);
        if (`${data}` === "Bye") socket.close(4000, "Asked to");
        else if (isBinary) socket.send(data);
        else socket.send(`You said ${data}`);
      });
    });
  }
  const close = () => servers.map((server) => server.close().closeAllConnections());
  return { ports, close };
}
