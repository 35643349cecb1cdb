import { expect, test } from "vitest";
import { PASSWORD, serveAccounts } from "../support/signed-in.ts";

test.for([
  ["sign-in", "Ana", PASSWORD, "guest"],
  ["sign-in", "Ben", PASSWORD, "guest"],
  ["register", "Cleo", PASSWORD, "guest"],
  ["sign-out", "", "", "guest"],
  ["sign-in", "Ben", "a wrong password", "member"],
  ["register", "Ben", PASSWORD, "member"],
])("after %s %s with %j, the old cookie is a %s's", async ([method, name, password, role]) => {
  const { person, guest, enter } = await serveAccounts();
  const [phone, ben] = [await enter("Ana"), await enter("Ben")];
  // A Bearer token says who calls, but it is still the cookie that is replaced.
  for (const bearer of [{}, ben.headers]) {
    const { body } = await guest.post("sign-in", { name: "Ana", password: PASSWORD });
    const tab = person({ Cookie: `chat_session=${body.token}` });
    const socket = await tab.connect();
    const taken = name === "Cleo" && bearer === ben.headers;
    await person({ ...tab.headers, ...bearer }).post(method, {
      name: taken ? "Dev" : name,
      password,
    });

    expect((await tab.post("who-am-i")).body.role).toBe(role);
    if (role === "guest") expect(await socket.closed).toBe(4401);
  }
  expect((await phone.post("who-am-i")).body.id).toBe("ana");
});
