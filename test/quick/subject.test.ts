// A subject need not have the lessons' shape.
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ChatPage } from "../../shared/checker/page/chat-page.ts";
import { Check } from "../../shared/checker/run/check.ts";
import { Resources } from "../../shared/checker/run/resources.ts";
import { Run } from "../../shared/checker/run/run.ts";
import { post } from "../../shared/checker/scenarios/chat/people.ts";
import { elsewhere } from "../support/checking.ts";

const API = `import express from "express";
  const said = [];
  express()
    .post("/api/say", express.json(), (req, res) => res.json(said.push(req.body)))
    .get("/api/all", (req, res) => res.set("Access-Control-Allow-Origin", "*").json(said))
    .listen(process.env.PORT);`;

const SITE = `import express from "express";
  const page = \`<p id="out"></p><script>
    fetch("http://localhost:4000/api/all").then((reply) => reply.json()).then((said) => {
      document.querySelector("#out").textContent = said.map((each) => each.who + ": " + each.what);
    });
  </script>\`;
  express().get("/chat.html", (req, res) => res.send(page)).listen(5500);`;

test("a page reads what was sent to a server on another origin, which allows that", async () => {
  const folder = elsewhere({ "api.mjs": API, "site.mjs": SITE });
  const event = { method: "POST", url: "/api/say", headers: ["Content-Type", "application/json"] };
  const body = '{"who":"","what":""}';
  const request = { event: { ...event, body }, name: ["json.who"], text: ["json.what"] };
  const page = { origin: "http://localhost:5500", path: "/chat.html", use: { send: {}, request } };
  const resources = new Resources();
  const run = new Run(
    {
      kind: "path",
      folder,
      root: folder,
      servers: [
        { entry: join(folder, "api.mjs"), port: 4000 },
        { entry: join(folder, "site.mjs"), port: 5500 },
      ],
      pages: { home: page, polling: page, websocket: page },
    },
    resources,
  );
  const check = new Check(run);
  onTestFinished(async () => {
    await check.end();
    await run.end();
    await resources.close();
  });

  const app = await check.start();
  await post(app, "Hello");
  const ana = await new ChatPage(app, "Ana").open("polling");

  expect(await ana.text()).toBe("Cleo: Hello");
});
