import { memoryAccountStore } from "../../shared/chat/service/memory-account-store.ts";
import { roomsAndPresence } from "../../solutions/10-rooms-and-presence/on-server.ts";
import { signInAndRoles } from "../../solutions/11-sign-in-and-roles/on-server.ts";
import { connectTo, postTo } from "./running-service.ts";
import { guards, serveInProcess } from "./service-in-process.ts";

/** The databases in fixtures/ have this one too. */
export const PASSWORD = "a password for tests";
export const CODE = "the first moderator's code";

/** Step 11's server in this process, with cheap hashes. */
export async function serveAccounts(env = {}, accounts = memoryAccountStore()) {
  const running = await serveInProcess({
    features: [guards, roomsAndPresence, signInAndRoles(accounts)],
    env: { PASSWORD_COST: "1", MODERATOR_CODE: CODE, RATE_LIMIT: "0", ...env },
  });
  return { ...running, accounts, ...peopleAt(running.url) };
}

export function peopleAt(url: string) {
  /** Someone who sends these headers with every request and handshake. */
  const person = (headers: Record<string, string> = {}) => ({
    headers,
    async post(method: string, params = {}) {
      const { status, text } = await postTo(`${url}/call/${method}`, params, headers);
      return { status, body: status === 200 ? JSON.parse(text) : text };
    },
    connect: (query = "") => connectTo(`${url}/${query}`, headers),
  });

  async function enter(name: string, method = "register") {
    const { body } = await person().post(method, { name, password: PASSWORD });
    return person({ Authorization: `Bearer ${body.token}` });
  }
  return { person, guest: person(), enter };
}
