import { deliverOneByOne } from "../../../../shared/chat/service/connection.ts";
import { memoryAccountStore } from "../../../../shared/chat/service/memory-account-store.ts";
import { signIn } from "../../../../shared/chat/service/sign-in.ts";
import * as passwords from "../../../../solutions/11-sign-in-and-roles/passwords.ts";
import * as sessions from "../../../../solutions/11-sign-in-and-roles/sessions.ts";
import { casesOfStep } from "../../../support/cases.ts";
import { serveInProcess } from "../../../support/service-in-process.ts";
import { peopleAt, serveAccounts } from "../../../support/signed-in.ts";

const { measure, run } = casesOfStep(11);

const hashing = { hashPassword: passwords.hashPassword, cost: 2 };

measure(
  "same-password",
  {
    "sees-same": { sameHash: true, found: [["sunshine"], ["sunshine"]] },
    "guesses-each": { sameHash: false, found: [["sunshine"], ["sunshine"]] },
    nothing: { sameHash: false, found: [[], []] },
  },
  async () => {
    const stored = await run("same-password", hashing, "[ana, ben]");
    const found = [[], []];
    for (const [i, text] of stored.entries()) {
      for (const guess of ["123456", "sunshine", "dragon"]) {
        if (await passwords.isRightPassword(guess, text)) found[i].push(guess);
      }
    }
    const [ana, ben] = stored.map((text) => text.split(":").at(-1));
    return { sameHash: ana === ben, found };
  },
);

measure(
  "salted-token",
  {
    "not-found": [undefined, undefined],
    found: ["Ana", "Ana"],
    "found-later": [undefined, "Ana"],
  },
  async () => {
    const token = await sessions.startSession(memoryAccountStore(), "ana", 60);
    const given = { ...hashing, token, sessions: new Map() };
    return run("salted-token", given, "[user, sessions.get(await hashPassword(token, cost))]");
  },
);

measure(
  "only-listening",
  {
    nothing: { reads: false, sends: false },
    both: { reads: true, sends: true },
    reads: { reads: true, sends: false },
  },
  async () => {
    const room = "private-club";
    const neverTold = Object.assign(memoryAccountStore(), { listen: () => () => {} });
    const { service, enter } = await serveAccounts({}, neverTold);
    // The case's server does not check before sending.
    service.deliver = deliverOneByOne;
    const [ana, ben] = [await enter("Ana"), await enter("Ben")];
    await ben.post("create-room", { room });
    await ben.post("add-member", { room, name: "Ana" });
    const old = await ana.connect();
    await old.call("join", { room });

    await ana.post("sign-out");
    await ben.post("send-message", { room, user: "Ben", message: "A secret" });
    const reply = await old.call("send-message", { room, user: "Ana", message: "Hi" });
    const reads = old.frames.some((frame) => frame.message?.message === "A secret");
    return { reads, sends: !reply.error };
  },
);

measure(
  "forgotten-permission",
  {
    everyone: [200, 200, 200],
    nobody: [401, 403, 403],
    "signed-in": [401, 200, 200],
    moderators: [401, 403, 200],
  },
  async () => {
    const { service, accounts, guest, enter } = await serveAccounts();
    await run("forgotten-permission", { service });
    const people = [guest, await enter("Ana"), await enter("Ben")];
    await accounts.setRole("ben", "moderator");
    return Promise.all(people.map(async ({ post }) => (await post("count-sockets")).status));
  },
);

measure(
  "hidden-button",
  { deleted: [200, "gone"], "no-token": [401, "stays"], "no-origin": [403, "stays"] },
  async () => {
    const pieces = { ...passwords, ...sessions, createGuard: () => (call, next) => next(call) };
    const { service, url } = await serveInProcess({
      features: [(service) => signIn(service, memoryAccountStore(), pieces, [])],
    });
    const { id } = await service.store.add({ room: "lobby", user: "Ana", message: "Hi" });
    const { status } = await peopleAt(url).guest.post("delete-message", { id });
    return [status, (await service.store.find(id)) ? "stays" : "gone"];
  },
);
