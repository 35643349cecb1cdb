// The search for a way to chat on one page with one server: what to do first, and what to press.
import type { Controls } from "../browser/hands.ts";
import { Failure, fail } from "../finding.ts";
import { CONTROL_MS, MOST_PRESSES } from "../limits.ts";
import { ChatPage } from "../page/chat-page.ts";
import { faultOf } from "../page/page-faults.ts";
import type { Check } from "../run/check.ts";
import type { Run } from "../run/run.ts";
import { placesOf } from "../scenarios/chat/altering.ts";
import { doorOf } from "../scenarios/chat/people.ts";
import type { Form, PageUse, Press } from "../subject/page-use.ts";
import { NOT_SIMULATED } from "../suite/outcome.ts";
import { type Setting, subjectFor } from "./chat.ts";
import { reactionsIn } from "./counting.ts";
import { type List, listsIn } from "./receiving.ts";
import {
  describeLoss,
  type Exchange,
  exchangeBy,
  fillable,
  guessForm,
  isNamed,
  isRoom,
  MESSAGE_HINT,
  requestIn,
  TEXTS,
  type Way,
} from "./sending.ts";
import { type Trial, tryOut } from "./trial.ts";

/** `live`: another open page shows the message. `kept`: some page does. `failed`: the server's code failed on it, or the page's did. */
export const GRADES = ["failed", "kept", "live"] as const;

export interface Worked {
  use: PageUse;
  grade: (typeof GRADES)[number];
  lists: List[];
  /** The ports that the page sent its message to, and that it asked for at all. */
  port: number;
  ports: number[];
  /** The server did not like the page's origin. */
  isShutOut: boolean;
  leadsTo?: string;
  door?: string;
  /** The page took the first text for the person's name. */
  asksNameFirst?: boolean;
}

export interface Search {
  ways: Worked[];
  /** Why the likeliest guess did not work. */
  trial?: Trial<unknown>;
  hasBoxes: boolean;
  isShutOut: boolean;
}

const SEND_HINT = /send|submit|post|➤|➔/i;
const JOIN_HINT = /join|enter|connect|start|log|sign|set|save|go\b|ok\b|continue/i;

function pressesIn(controls: Controls, likely: RegExp): Press[] {
  const buttons = controls.buttons.filter(({ label }) => !/👍|👎|❤|like|delete/iu.test(label));
  const clicks = buttons.map(({ at, label }) => ({ at, label }));
  const isLikely = (_: Press, i: number): boolean => likely.test(buttons[i].hints);
  const enters = fillable(controls).map(({ at }) => ({ at, label: "Enter", isEnter: true }));
  const rest = clicks.filter((press, i) => !isLikely(press, i)).slice(0, MOST_PRESSES / 2);
  return [...clicks.filter(isLikely), ...rest, ...enters.reverse()].slice(0, MOST_PRESSES);
}

function joinsIn(controls: Controls): Form[] {
  const boxes = fillable(controls).filter(
    (box) => isNamed(box) || !(box.isLarge || MESSAGE_HINT.test(box.hints)),
  );
  const likely = boxes.find(isNamed) ?? boxes.find((box) => !isRoom(box));
  // What was taken for a name may be a room, in which two people with two names never meet.
  const names = likely ? [likely, boxes.find((box) => box !== likely && !isRoom(box))] : [likely];
  const presses = pressesIn(controls, JOIN_HINT);
  const joins: Form[] = presses.flatMap((press) =>
    names.map((name) => {
      const others = boxes.filter((box) => box !== name).map(({ at }) => at);
      return { name: name?.at, others, press };
    }),
  );
  const creates = presses.find(({ label }) => /create|new|host/i.test(label));
  const [likeliest] = joins;
  if (!creates || creates === likeliest.press) return joins;
  return joins.toSpliced(names.length, 0, { ...likeliest, creates });
}

const portOf = (address: string): number => Number(/:(\d+)(\/|$)/.exec(address)?.[1]);

async function learn(exchange: Exchange): Promise<Omit<Worked, "isShutOut">> {
  const { use, ana, ben, reader, sent } = exchange;
  const reply = ana.received().find(({ exchange }) => exchange === sent[1].exchange);
  // A server that wants a login, or no more requests, may be right to refuse.
  const hasFailed = /^(400|404|5)/.test(`${reply?.status}`) || sent[1].url.startsWith("//");
  if (!reader && !hasFailed) fail({ mistake: null, got: describeLoss(exchange) });
  const lists = await listsIn(exchange);
  use.request = reader && (await requestIn(exchange));
  if (lists.length > 1) use.list = lists[0].at;
  use.reactions = await reactionsIn(exchange);
  use.transport = lists[0].transport;
  const { asked } = await ana.observe();
  const host = sent[1].socket
    ? asked.find((each) => each.startsWith("ws"))
    : asked.findLast((each) => each.endsWith(sent[1].url));
  const asksNameFirst = !use.join && placesOf(sent[1], TEXTS[0]).some((at) => !/\d/.test(at));
  const grade = reader === ben && !(await faultOf(ben)) ? "live" : reader ? "kept" : "failed";
  return {
    use,
    grade,
    lists,
    port: portOf(host ?? ""),
    ports: asked.map(portOf),
    door: doorOf(sent[1]),
    asksNameFirst,
  };
}

/** A page with a fault that stops all sending is still a chat, so that its checks can tell it. */
async function brokenWay(
  ben: ChatPage,
  use: Pick<PageUse, keyof Way | "send">,
  error: unknown,
  isForChat: boolean,
) {
  if (!(error instanceof Failure)) throw error;
  const isUnwired = error.blame.mistake === "message-not-sent" && isForChat;
  if (!isUnwired && !(await faultOf(ben))) throw error;
  const { asked, isBlocked, missingApi } = await ben.observe();
  if (isBlocked || missingApi) throw error;
  const transport = asked.some((each) => each.startsWith("ws")) ? "websocket" : "polling";
  const ports = asked.map(portOf);
  return {
    use: { ...use, transport, hasNames: Boolean(use.send.name) },
    ...{ grade: "failed", lists: [{ at: "", transport }], port: ports[0], ports },
  } satisfies Omit<Worked, "isShutOut">;
}

export async function searchWays(run: Run, setting: Setting): Promise<Search> {
  const search: Search = { ways: [], hasBoxes: false, isShutOut: false };
  // An API that is missing may not be why a guess failed, so the other guesses are still tried.
  const isHopeless = (): boolean =>
    Boolean(search.trial?.isOurs && !search.trial.problem?.includes(NOT_SIMULATED));

  /** Opens the page by `way`, and tries the `turn`th press there. Gives the controls that it saw. */
  async function attempt(way: Way, choose: (controls: Controls) => Press | undefined) {
    let controls: Controls | undefined;
    const trial = await tryOut(run, subjectFor(setting), async (check: Check) => {
      const app = await check.start();
      const ben = await new ChatPage(app, "Ben").enter("home", way);
      const { wentTo } = await ben.observe();
      if (wentTo && !way.join && !way.choice) {
        fail({ mistake: null, got: `It leads a new visitor straight on to ${wentTo}` });
      }
      const isShutOut = async (): Promise<boolean> =>
        app.wire.events.some(({ status }) => status === 403 || status === 401) ||
        (await ben.observe()).slips.some(({ mistake }) => mistake === "cors-missing");
      await app.until(async () => (await ben.call("controls")).boxes.length > 0, CONTROL_MS);
      controls = await ben.call("controls");
      const [boxes, press] = [fillable(controls), choose(controls)];
      search.hasBoxes ||= boxes.length > 0;
      try {
        if (boxes.length === 0) fail({ mistake: null, got: "It has no box to type in." });
        if (!press) return undefined;
        const isForChat =
          (SEND_HINT.test(press.label) || controls.buttons.length === 0) &&
          boxes.some(({ hints }) => MESSAGE_HINT.test(hints));
        const learnt = await exchangeBy(ben, way, boxes, press)
          .then(learn)
          .catch((error) =>
            brokenWay(ben, { ...way, send: guessForm(boxes, press) }, error, isForChat),
          );
        return { ...learnt, leadsTo: ben.ledTo, isShutOut: await isShutOut() };
      } finally {
        search.isShutOut ||= await isShutOut().catch(() => false);
      }
    });
    if (trial.value) search.ways.push(trial.value);
    const saysMore = /^It sends|^The server/.test(trial.problem ?? "") && !search.trial?.isOurs;
    if (trial.problem && (!search.trial || trial.isOurs || saysMore)) search.trial = trial;
    return { controls, worked: trial.value };
  }

  /** Tries each press of a screen, until one works. `seen` are those of the screen before it. */
  async function tryScreen(way: Way, seen?: Controls): Promise<Controls | undefined> {
    const isNew = (controls: Controls): boolean =>
      JSON.stringify(controls) !== JSON.stringify(seen);
    const pressesOf = (controls: Controls): Press[] =>
      pressesIn(controls, SEND_HINT)
        .filter(({ at, isEnter }) => at !== way.join?.press.at || (isEnter && isNew(controls)))
        .slice(0, isNew(controls) ? undefined : 1);
    const first = await attempt(way, (controls) => pressesOf(controls)[0]);
    const { controls } = first;
    if (!controls || fillable(controls).length === 0 || isHopeless()) return controls;
    let found = first.worked ? [first.worked] : [];
    for (const press of pressesOf(controls).slice(1)) {
      // A second chat on the page has a box of its own.
      const used = found.flatMap(({ use: { send } }) => [send.message, send.name, ...send.others]);
      const free = fillable(controls).filter(({ at }) => !used.includes(at));
      if (found.length > 0 && (free.length === 0 || (press.isEnter && used.includes(press.at))))
        continue;
      const { worked } = await attempt(way, () => press);
      if (worked) found = [...found, worked];
    }
    return controls;
  }

  const first = await tryScreen({});
  if (search.ways.some(({ asksNameFirst }) => asksNameFirst)) {
    const [{ use }] = search.ways.splice(0);
    const { message: name, press } = use.send;
    await attempt({ join: { name, others: [], press } }, () => press);
  }
  for (const join of first && !isHopeless() ? joinsIn(first) : []) {
    // The name may have gone into a box that is not for it.
    const { use } = search.ways.findLast(({ grade }) => grade === "live") ?? {};
    const isDoubtful = !use?.hasNames && join.name && use?.join?.press.at === join.press.at;
    if (!use || isDoubtful) await tryScreen({ join }, first);
  }
  // A page may let a person choose how messages come.
  const best = search.ways.find(({ grade }) => grade === "live")?.use;
  for (const { at, options } of (best && first?.selects) ?? []) {
    if (!options.some((label) => /poll/i.test(label))) continue;
    for (const [index, label] of options.slice(0, MOST_PRESSES).entries()) {
      await attempt({ join: best?.join, choice: { at, index, label } }, () => best?.send.press);
    }
  }
  return search;
}
