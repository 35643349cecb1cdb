// Whether a page could reach its server in a real browser. In a review, its traffic passes anyway.
import type { Slip } from "../../browser/network.ts";
import { blame, ChatPage, type Check, expect, fail } from "../kit.ts";
import { valuesIn } from "./altering.ts";
import { socketWhenDeployed } from "./handshake.ts";
import { carries, framesTo, open, openCaughtUp, post, startChat } from "./people.ts";

/** All that a page asks for while it loads, sends, and likes. */
async function slipsInUse(check: Check): Promise<Slip[]> {
  const app = await startChat(check);
  const ana = await open(app, "Ana", "home");
  await check.findingFrom(async () => {
    await ana.send("Hello");
    if (await ana.comesToShow("Hello")) await ana.react("Hello", "like");
  });
  return (await ana.observe()).slips;
}

/** A line can be looked for only while the page is open, so the slip is made again. */
async function expectNo(check: Check, mistake: Slip["mistake"], expected: string): Promise<void> {
  const slip = (await check.once(slipsInUse)).find((each) => each.mistake === mistake);
  if (!slip) return;
  if (!check.app) await slipsInUse(check);
  const isSecure = mistake === "wrong-port" && slip.reason.includes("no certificate");
  fail({
    mistake: isSecure ? "no-certificate" : mistake,
    tried: `The page asked for ${slip.address}`,
    expected: isSecure ? "on localhost, its address begins with ws: or http:" : expected,
    got: slip.reason,
    diagram: "",
  });
}

export const asksOwnPort = (check: Check): Promise<void> =>
  expectNo(check, "wrong-port", `it asks for port ${check.subject.servers[0].port}`);

export const isAllowedIn = (check: Check): Promise<void> =>
  expectNo(check, "cors-missing", "the server allows the page's origin");

export function namesNoHost(check: Check): Promise<void> {
  check.orElse("the page asks a deployed server, even when it is opened on your own computer");
  return expectNo(check, "deployed-address", "on localhost, it asks the server on localhost");
}

export async function worksWhenDeployed(check: Check): Promise<void> {
  check.orElse("the page's socket would not open once the page is deployed");
  const ana = new ChatPage(await startChat(check), "Ana");
  const address = (await socketWhenDeployed(ana)) ?? "wss:";
  if (/\/\/(localhost|127\.)/.test(address))
    check.notApplicable("the page is not made to be deployed");
  const secure = blame("insecure-ws-url", "an address that begins with wss:", address);
  expect(address, { ...secure, diagram: "" }).toMatch(/^wss:/);
}

export async function usesEnvelope(check: Check): Promise<void> {
  check.orElse("a frame does not say what kind of news it contains");
  const app = await startChat(check);
  const [ana] = await openCaughtUp(app, "home", "Ana");
  await post(app, "Fresh news");
  await ana.comesToShow("Fresh news");
  const frame = framesTo(ana).find(carries("Fresh news"));
  if (!frame) return check.notApplicable("no frame carries the message");
  // A kind is a word at the top that is no name, text, id or time. Socket.IO's comes first in a list.
  const isKind = ([place, value]: [string, unknown]): boolean =>
    /^json\.[^.]+$/.test(place) &&
    typeof value === "string" &&
    /^\D+$/.test(value) &&
    !/Fresh news|Cleo/.test(value);
  const envelope = blame("no-envelope", 'a JSON object with a field such as "type"', frame.body);
  expect([...valuesIn(frame)].some(isKind), envelope).toBe(true);
}
