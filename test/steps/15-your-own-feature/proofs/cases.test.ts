import { text } from "../../../../shared/chat/service/params.ts";
import { findStep } from "../../../../shared/checker/steps.ts";
import { MIGRATIONS } from "../../../../solutions/15-your-own-feature/migrations.ts";
import { addFeature, PERMISSIONS } from "../../../../solutions/15-your-own-feature/on-server.ts";
import { casesOfStep } from "../../../support/cases.ts";
import { register, serveDurable } from "../../../support/durable-service.ts";
import { connectTo } from "../../../support/running-service.ts";
import { needsStep } from "../../../support/tools.ts";

const { measure, run } = casesOfStep(15);

async function chat(context) {
  await needsStep(context, findStep(15));
  const permissions = [...PERMISSIONS, { roles: ["member"], methods: ["inbox"] }];
  const { url, service, storage } = await serveDurable(context, {}, permissions);
  for (const statement of MIGRATIONS.flat()) await storage.read(statement);
  addFeature(service, storage);
  const [ana, ben, cleo] = await Promise.all(
    ["Ana", "Ben", "Cleo"].map((name) => register(url, name)),
  );
  const write = (message) => ana("send-direct", { to: "Ben", message, key: message });
  return { url, service, storage, ben, cleo, write };
}

measure("name-as-param", { refused: 403, bens: ["Secret"], empty: [] }, async (context) => {
  const { service, storage, cleo, write } = await chat(context);
  await write("Secret");
  await run("name-as-param", { service, storage, text });
  const reply = await cleo("inbox", { id: "ben" });
  return reply.map?.(({ message }) => message) ?? reply;
});

measure("arrives-meanwhile", { one: 1, none: 0, three: 3 }, async (context) => {
  const { ben, write } = await chat(context);
  await write("One");
  const { id } = await write("Two");
  await write("Three");
  await ben("read-direct", { upTo: id });
  return ben("unread-direct");
});

measure("sent-while-away", { "kept-for-him": 1, none: 0 }, async (context) => {
  const { url, ben, write } = await chat(context);
  const before = await connectTo(url, ben.headers);
  before.connection.close();
  await before.closed;
  await write("Hello");
  const after = await connectTo(url, ben.headers);
  await after.next("history");
  await after.call("ping");
  return after.frames.filter(({ method }) => method === "direct-message").length;
});
