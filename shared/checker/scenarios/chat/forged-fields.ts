// A server that stores the whole body lets the sender choose what the server alone should.
import { type Check, fail } from "../kit.ts";
import { extended, objectWith, STRANGER } from "./altering.ts";
import { describe, NO_COPIES } from "./forged-messages.ts";
import { OWN, startForging } from "./forging.ts";

const TEXT = "Made to order";
const COUNT = 987;

/** Sends a message with those fields of a stored one for which `forge` has a value. */
async function sendWith(check: Check, forge: (value: unknown, key: string) => unknown) {
  const { ana, model, copy, send } = await startForging(check);
  const [own, stored] = [objectWith(OWN, [model]), objectWith(OWN, ana.received())];
  const fields = Object.entries(stored ?? {})
    .filter(([key]) => !own?.[key])
    .map(([key, value]) => [key, forge(value, key)] as const)
    .filter(([, value]) => value !== undefined);
  const plain = own && fields.length > 0 && copy(TEXT, STRANGER);
  if (!plain) return check.notApplicable("the server adds no such field to a message");
  const event = extended(plain, TEXT, Object.fromEntries(fields));
  ana.app.tried = describe(event);
  const { status = 200 } = (await send(event)) ?? {};
  if (status < 400 && !(await ana.comesToShow(TEXT))) check.notApplicable(NO_COPIES);
  return { ana, fields };
}

/** The counts may be in an object of their own. */
function raised(value: unknown): unknown {
  if (value === 0) return COUNT;
  const keys = Object.keys(Object(value)).filter((key) => Object(value)[key] === 0);
  return keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, COUNT])) : undefined;
}

export async function startsWithNoLikes(check: Check): Promise<void> {
  const { ana } = await sendWith(check, (value, key) =>
    /id$/i.test(key) ? undefined : raised(value),
  );
  const shown = await ana.counts(TEXT);
  if (!shown.includes(`${COUNT}`)) return;
  const got = `Ana's page shows it with ${shown}.`;
  fail({ mistake: "forged-counts", expected: "a new message has no likes", got });
}

export async function keepsOwnFields(check: Check): Promise<void> {
  check.orElse("a sender can choose the id or the time of a message");
  const { ana, fields } = await sendWith(check, (value, key) => {
    if (!/^_?id$|time|date|(_a|A)t$/.test(key)) return undefined;
    return typeof value === "number" ? 4102444800000 : "2100-01-01T00:00:00.000Z";
  });
  const stored = objectWith(TEXT, ana.received());
  const [key] = fields.find(([name, value]) => stored?.[name] === value) ?? [];
  if (!key) return;
  const got = `Ana's page received the message with the "${key}" that the sender chose.`;
  fail({ mistake: "forged-fields", expected: `the server sets "${key}" itself`, got });
}
