import request from "supertest";
import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";

export async function registersAndSignsOut(check: Check): Promise<void> {
  const app = await check.start({ env: { PASSWORD_COST: "2" } });
  const post = (path: string, body: object, headers = {}) =>
    app.reply(request(app.url).post(path).set(headers).send(body));
  const registered = await post("/call/register", { name: "Ana", password: "a long secret" });
  expect(registered.status, blame(null, "status 200")).toBe(200);
  const asAna = { Authorization: `Bearer ${registered.body?.token}` };
  const [path, hello] = ["/message", { user: "Ana", message: "Hello" }];

  expect((await post(path, hello, asAna)).status, blame(null, "status 200")).toBe(200);
  expect((await post(path, hello)).status, blame(null, "status 401")).toBe(401);
  await post("/call/sign-out", {}, asAna);
  app.tried = "Ana signs out, and then sends a message with her old token.";
  expect((await post(path, hello, asAna)).status, blame(null, "status 401")).toBe(401);
}
