import { connect, createServer } from "node:net";
import { listenOn } from "./raw-wire.ts";

/** Stands between one server and its database. While it stalls, the server hears nothing. */
export async function stallingRelay(databaseUrl: string) {
  const url = new URL(databaseUrl);
  const port = Number(url.port);
  let held: (() => void)[] | undefined;
  const pass = (action: () => void) => (held ? held.push(action) : action());

  const relay = createServer({ noDelay: true }, (near) => {
    const far = connect({ port, host: "127.0.0.1", noDelay: true });
    for (const end of [near, far]) end.on("error", () => {});
    near.on("data", (bytes) => far.write(bytes)).on("close", () => far.destroy());
    far.on("data", (bytes) => pass(() => near.write(bytes)));
    far.on("close", () => pass(() => near.end()));
  });
  url.port = `${await listenOn(relay)}`;

  return {
    url: url.href,
    isStalled: () => held !== undefined,
    stall(): void {
      held ??= [];
    },
    resume(): void {
      const actions = held ?? [];
      held = undefined;
      for (const action of actions) action();
    },
  };
}
