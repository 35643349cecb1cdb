// What a stranger's server is kept from. Every address here is that of a server of this file's own.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import request from "supertest";
import { expect, onTestFinished, test, vi } from "vitest";
import { readFiles } from "../../../shared/checker/subject/folder.ts";
import { useOwnShape } from "../../support/own-shape.ts";
import { scratchFolder } from "../../support/programs.ts";

vi.stubEnv("REVIEWERS_TOKEN", "secret");
const checkOf = useOwnShape();

/** A server that answers with the value of `code`. */
const answering = (code: string) => `const { once } = require("events");
  const [dgram, dns, http, net, tls] = ["dgram", "dns", "http", "net", "tls"].map(process.getBuiltinModule);
  const { execFileSync } = require("child_process");
  const node = (text) => \`\${execFileSync(process.execPath, ["-e", text])}\`.trim();
  const codeOf = (work) => work.then(() => "reached", (error) => (error.cause ?? error).code);
  require("express")().get("/", async (req, res) => res.json(${code})).listen(process.env.PORT);`;

async function answerOf(check) {
  const app = await check.start();
  return (await app.reply(request(app.url).get("/"))).body;
}

async function neighbour(host = "127.0.0.1") {
  const heard = [];
  const tcp = createServer((socket) => heard.push(socket.end())).listen(0, host);
  const udp = createSocket("udp4", (bytes) => heard.push(bytes)).bind(0, host);
  await Promise.all([once(tcp, "listening"), once(udp, "listening")]);
  onTestFinished(() => void [tcp.close(), udp.close()]);
  return { heard, port: tcp.address().port, udpPort: udp.address().port };
}

test("neither a server nor its child gets the reviewer's variables", async () => {
  const names = `[Object.keys(process.env), node("console.log(Object.keys(process.env))")]`;
  const [own, childs] = await answerOf(checkOf({ "server.cjs": answering(names) }));

  for (const seen of [own, childs]) {
    expect(seen).toContain("PORT");
    expect(`${seen}`).not.toMatch(/REVIEWERS_TOKEN|npm_|\bHOME\b/);
  }
});

test("a server sees its changes to a path that is written out in full, and nobody else does", async () => {
  const files = { a: "A", b: "B", c: "C" };
  const folder = scratchFolder(files);
  const [a, b, c, d, e] = [..."abcde"].map((name) => JSON.stringify(join(folder, name)));
  const work = `await (async (fs) => {
    await fs.promises.appendFile(${a}, "+");
    fs.unlinkSync(${b});
    fs.renameSync(${c}, ${d});
    await once(fs.createWriteStream(${e}).end("E"), "close");
    const texts = [${a}, ${d}, ${e}].map((file) => fs.readFileSync(file, "utf8"));
    return [...texts, ...fs.readdirSync(${JSON.stringify(folder)})];
  })(require("fs"))`;
  const seen = await answerOf(checkOf({ "server.cjs": answering(work) }));
  expect([seen, readFiles(folder)]).toEqual([["A+", "C", "E", ".keep", "a", "d", "e"], files]);
});

test("no way of connecting reaches a port that is not the app's own", async () => {
  const { heard, port, udpPort } = await neighbour();
  const check = checkOf({
    "server.cjs": answering(`await Promise.all([
      once(net.connect(${port}), "connect"),
      once(new net.Socket().connect("${port}", "127.0.0.1"), "connect"),
      once(tls.connect(${port}, "127.0.0.1"), "secureConnect"),
      once(http.get("http://127.0.0.1:${port}"), "response"),
      fetch("http://127.0.0.1:${port}"),
      once(new (require("ws"))("ws://127.0.0.1:${port}"), "open"),
      new Promise((yes, no) => dgram.createSocket("udp4")
        .send("1", ${udpPort}, "127.0.0.1", (error) => (error ? no(error) : yes()))),
      ((names) => (names.setServers(["127.0.0.1:${udpPort}"]), names.resolve4("localhost")))(
        new dns.promises.Resolver()),
    ].map(codeOf))`),
  });

  const refused = Array(6).fill("ECONNREFUSED");
  expect(await answerOf(check)).toEqual([...refused, "ENETUNREACH", "ENOTFOUND"]);
  expect(heard).toEqual([]);
  expect(check.run.refusedHosts).toEqual(
    new Set([`localhost:${port}`, `127.0.0.1:${port}`, `127.0.0.1:${udpPort}`, "localhost"]),
  );
});

test("a Node process that the server starts is refused too", async () => {
  const { heard, port } = await neighbour();
  const child = `net.connect(${port}, '127.0.0.1').on('error', (error) => console.log(error.code))`;
  const check = checkOf({ "server.cjs": answering(`node("${child}")`) });

  expect([await answerOf(check), heard]).toEqual(["ECONNREFUSED", []]);
  expect([...check.run.refusedHosts]).toEqual([`127.0.0.1:${port}`]);
});

test("a refusal is known after the crash that it caused, and after the run", async () => {
  const { port } = await neighbour();
  const check = checkOf({ "server.mjs": `await fetch("http://127.0.0.1:${port}");` });

  await expect(check.start()).rejects.toThrow();
  expect(check.app.server.crash().mistake).toBe("crashes-on-start");
  await check.run.end();
  expect([...check.run.refusedHosts]).toEqual([`127.0.0.1:${port}`]);
});

test("a server reaches the app's other server, at the port which that one asked for", async () => {
  const check = checkOf({
    "server-a.cjs": answering('await (await fetch("http://localhost:3001")).json()'),
    "server-b.cjs": answering('"from b"'),
  });

  expect([await answerOf(check), check.run.refusedHosts.size]).toEqual(["from b", 0]);
});

// macOS has no 127.0.0.2.
test.skipIf(process.platform === "darwin")("a lesson's server reaches one host", async () => {
  const [here, other] = [await neighbour(), await neighbour("127.0.0.2")];
  // "127.2" is a short way to write 127.0.0.2. Node takes it for a name, and no name server is asked.
  const server = answering(`await Promise.all([
    once(net.connect(${here.port}, "127.0.0.1"), "connect"),
    once(net.connect(${other.port}, "127.0.0.2"), "connect"),
    dns.promises.lookup("127.2"),
  ].map(codeOf))`);
  const check = checkOf({ "server.cjs": server }, { isOwnShape: false });

  expect(await answerOf(check)).toEqual(["reached", "ECONNREFUSED", "ENOTFOUND"]);
  expect(other.heard).toEqual([]);
});

test("a server is started in its own folder, in a copy of the whole app", async () => {
  const reads = `node("console.log(fs.readdirSync('../frontend').concat(fs.readdirSync('.')).join())")`;
  const check = checkOf({ "backend/server.cjs": answering(reads), "frontend/index.html": "" });

  expect(await answerOf(check)).toBe("index.html,server.cjs");
});
