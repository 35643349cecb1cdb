// A route or a socket that stores messages needs the rules too, even if no page sends that way.
import type { WireEvent } from "../../../wire/events.ts";
import { MOST_COMMANDS, MOST_ROUTES } from "../../limits.ts";
import type { Check } from "../kit.ts";
import { objectWith, STRANGER, valuesIn } from "./altering.ts";
import {
  describe,
  expectRefused,
  expectToBearAnyValue,
  MISSING,
  WRONG,
} from "./forged-messages.ts";
import { type Forger, forgerOf, OWN, startForging } from "./forging.ts";
import { doorOf, framesTo } from "./people.ts";

/** A word that code compares something with, or listens for. */
const COMMAND = /(?:[=!]== ?|case |socket\.on\()["'`]([\w:-]+)["'`]/;

/** The page's own message, with the name and the text also where the server has them. */
function messageOf({ ana, model }: Forger): object {
  const stored = Object.entries(objectWith(OWN, ana.received()) ?? {});
  const said = stored.filter(([, value]) => value === OWN || value === ana.givenName);
  return { ...Object.fromEntries(said), ...objectWith(OWN, [model]) };
}

async function requestsFor(forger: Forger): Promise<WireEvent[]> {
  const { postRoutes, mountPaths } = await forger.app.server.observe();
  const paths = ["", ...mountPaths].flatMap((top) => postRoutes.map((end) => top + end));
  const [headers, body] = [["Content-Type", "application/json"], JSON.stringify(messageOf(forger))];
  return [...new Set(paths.filter((path) => /^\/(?!\/)[\w/.-]*$/.test(path)))]
    .slice(0, MOST_ROUTES)
    .map((url) => ({ ...forger.model, socket: false, method: "POST", url, headers, body }));
}

/** Nothing shows which frame the server waits for, so the words of its code are tried. */
async function framesFor(forger: Forger): Promise<WireEvent[]> {
  const { app, ana, model } = forger;
  const [server] = (await app.server.observe()).socketServers;
  if (!server) return [];
  const lines = app.server.linesWith((line) => COMMAND.test(line) && !line.includes("typeof"));
  const words = [...new Set(lines.map(({ text }) => COMMAND.exec(text)?.[1]))];
  const places = framesTo(ana).flatMap((frame) => [...valuesIn(frame).keys()]);
  const kind = /^json\.(command|action|event|kind)$/m.exec(places.join("\n"))?.[1] ?? "type";
  const message = messageOf(forger);
  const shapes = [message, { message }, { data: message }, { payload: message }];
  const bodies = words
    .slice(0, MOST_COMMANDS)
    .flatMap((word) =>
      server.package === "socket.io"
        ? `42${JSON.stringify([word, message])}`
        : shapes.map((shape) => JSON.stringify({ ...shape, [kind]: word })),
    );
  return [JSON.stringify(message), ...bodies].map((body) => ({ ...model, socket: true, body }));
}

/** The first of these, which all go to one door, that gets a message to the page. */
async function oneThatWorks(check: Check, own: Forger, models: WireEvent[], round: number) {
  const { app, ana } = own;
  const textOf = (i: number): string => `Door ${round}, try ${i}.`;
  const door = await forgerOf(own, models[0]);
  app.crashMeans = () => (models[0].socket ? "bad-frame-crash" : undefined);
  let status = 0;
  for (const [i, model] of models.entries()) {
    const body = model.body.replaceAll(OWN, textOf(i)).replaceAll(ana.givenName, STRANGER);
    await door.reconnect();
    app.tried = describe({ ...model, body });
    // A route that holds its request is no door.
    await check.findingFrom(async () => {
      status = (await door.send({ ...model, body }))?.status ?? 0;
    });
  }
  if (status >= 400) return undefined;
  await ana.comesToShow(`Door ${round}, try`);
  const shown = await ana.conversation();
  return models.find((_, i) => shown.includes(textOf(i)));
}

/** `used` are the doors of the server's pages, which have checks of their own. */
export async function unusedDoors(check: Check, used: string[]): Promise<void> {
  // Such a door may store a message, and tell no open page.
  check.subject.allowances?.push("after-reload");
  const own = await startForging(check);
  const groups = [...(await requestsFor(own)).map((each) => [each]), await framesFor(own)];
  const doors: WireEvent[] = [];
  for (const [round, models] of groups.entries()) {
    if (!models[0]?.body.includes(OWN) || used.includes(doorOf(models[0]))) continue;
    const door = await oneThatWorks(check, own, models, round);
    if (door) doors.push(door);
  }
  if (doors.length === 0) check.notApplicable("no other way to store a message was found");
  for (const door of doors) {
    const forger = await forgerOf(await startForging(check), door);
    await expectRefused(check, forger, [...MISSING, ...WRONG]);
    await expectToBearAnyValue(forger);
  }
}
