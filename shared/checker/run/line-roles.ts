// A reviewer does not know the app. Where no line can be blamed, the run still shows where to begin.
import { isAction, type WireEvent } from "../../wire/events.ts";
import type { Finding, Role } from "../finding.ts";
import { mistakeOfAnyStep } from "../mistakes/explanations.ts";
import { innermost, onlyOne, type Place } from "../subject/places.ts";
import type { App, OpenPage } from "./app.ts";

/** How the server's probes name the handler of a request or a frame. */
function wayOf({ socket, method, url, body }: WireEvent): string {
  if (url.includes("EIO=")) return `socket ${/42\d*\["([^"]+)"/.exec(body)?.[1]}`;
  return socket ? "socket" : `${method} ${url.split("?")[0]}`;
}

async function handlerOf(
  app: App,
  way: string | WireEvent | undefined,
): Promise<Place | undefined> {
  if (!way) return undefined;
  const name = typeof way === "string" ? way : wayOf(way);
  return onlyOne((await Promise.all(app.servers.map((s) => s.lastHandler(name)))).filter(Boolean));
}

async function lineOn(page: OpenPage, stack: Promise<string | undefined>) {
  return innermost(page.places, (await stack) ?? "");
}

export async function lineWithRole(app: App, finding: Finding): Promise<Finding["at"]> {
  const { mistake, expected = "", got } = finding;
  const { focus } = app.timeline;
  const page = app.pages.findLast(({ name }) => expected.includes(`${name}'s`)) ?? app.pages[0];
  const text = focus.findLast((each) => expected.includes(`"${each}"`)) ?? focus.at(-1) ?? "";
  const word = text.split(" ").at(-1) ?? "";
  const actions = app.wire.events.filter((event) => isAction(event) && event.body.length !== 1);
  const polls = page.traffic().filter((e) => e.kind === "request" && !e.socket && !isAction(e));
  // A page may also poll for other things, such as who is there.
  const replies = page.traffic().filter(({ kind }) => kind === "response");
  const replyTo = ({ exchange }: WireEvent) => replies.find((each) => each.exchange === exchange);
  const poll =
    polls.findLast((each) => focus.some((text) => replyTo(each)?.body.includes(text))) ??
    polls.findLast((each) => !replyTo(each)) ??
    polls.at(-1);
  const [row, use] = [{ text }, app.subject.pages.home.use];
  const count = /^\S+/.exec(got)?.[0];

  const finders: Record<Role, () => Promise<Place | undefined>> = {
    "takes a message": () =>
      handlerOf(
        app,
        actions.findLast(({ body }) => body.includes(word)),
      ),
    "takes a like": () => handlerOf(app, app.lastReaction),
    "received it": () => handlerOf(app, actions.at(-1)),
    "answers the page": () => handlerOf(app, use.transport === "websocket" ? "connection" : poll),
    "wrote the message into the page": async () =>
      (await lineOn(page, page.call("writerOf", row))) ??
      lineOn(page, page.call("writerOf", { text: word })),
    "wrote the count into the page": () =>
      lineOn(page, page.call("writerOf", { ...row, depth: use.reactions?.rowDepth }, count)),
    "asks the server for news": () =>
      lineOn(page, page.call("askerOf", use.transport === "polling" ? "^GET$" : "^LINE$")),
    "made the last request": () => lineOn(page, page.call("askerOf", ".")),
  };
  const role = finding.role ?? mistakeOfAnyStep(mistake, "line");
  const place = role && (await finders[role]());
  return place && { ...place, role };
}
