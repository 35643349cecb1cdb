import { expect, test } from "vitest";
import type { Blame } from "../../finding.ts";
import { blame } from "../kit.ts";
import type { Endpoint } from "./endpoint.ts";
import { showLayers } from "./first-request.ts";

/** Where else on the request the program has put `value`, such as `req.userName`. */
function nearMiss(added: Record<string, string>, value: string): string | undefined {
  return Object.keys(added).find((key) => added[key].includes(value));
}

const isSetTo = (added, key) => (key in added ? `${key} is ${added[key]}` : `${key} is never set`);

export function checkTheMiddlewares(endpoint: Endpoint): void {
  /** Why `req.username` does not hold the header, or undefined if it does. */
  async function usernameMistake(): Promise<Blame | undefined> {
    const { trace, text } = await endpoint.askFirst();
    const { added, layers } = trace;
    const value = added["req.username"];
    if (value === '"Ahmed"') return undefined;
    const elsewhere = nearMiss({ ...added, "req.username": "" }, "Ahmed");
    const got = `${isSetTo(added, "req.username")}${elsewhere ? `, and ${isSetTo(added, elsewhere)}` : ""}`;
    if (elsewhere) return { mistake: "wrong-property", got };
    if (value !== undefined) {
      return { mistake: /^(null|undefined|"")$/.test(value) ? "header-not-read" : null, got };
    }
    if (text.includes("Ahmed")) return { mistake: "wrong-property", got };
    const mistake = layers.length < 2 ? "not-mounted" : "username-not-set";
    return { mistake, got: `${got}. ${showLayers(trace)}` };
  }

  test("sets req.username to the X-Username header", async () => {
    const finding = await usernameMistake();

    if (finding) await endpoint.failOn({}, { ...finding, expected: 'req.username is "Ahmed"' });
  });

  test("sets req.username to null without the header", async () => {
    const { trace, text } = await endpoint.askFirst({ username: null });
    const value = trace.added["req.username"];
    if (value === "null") return;

    const isName = value?.match(/^".+"$/) && /are authenticated/.test(text);
    const own = isName ? "anonymous-authenticated" : "undefined-not-null";
    const mistake = (await usernameMistake())?.mistake ?? own;
    const got = isSetTo(trace.added, "req.username");
    await endpoint.failOn({ username: null }, { mistake, expected: "req.username is null", got });
  });

  test("sets req.body to the array", async () => {
    const { trace } = await endpoint.askFirst();
    const { added, layers } = trace;
    if (added["req.body"] === '["Bees"]') return;

    const elsewhere = nearMiss({ ...added, "req.body": "" }, "Bees");
    const got = `${isSetTo(added, "req.body")}${elsewhere ? `, and ${isSetTo(added, elsewhere)}` : ""}`;
    let mistake = "wrong-property";
    if (layers.at(-1)?.body === "unread" && !("req.body" in added) && !elsewhere) {
      mistake = layers.length < 2 ? "not-mounted" : "body-not-read";
    }
    await endpoint.failOn({}, { mistake, expected: 'req.body is ["Bees"]', got });
  });

  test("has Express run one middleware for the name and another for the body", async () => {
    const { trace, text } = await endpoint.askFirst();
    const { layers, added } = trace;
    // The last function is the handler. A middleware is one that passed the request on.
    const setterOf = (value) => {
      const keys = Object.keys(added).filter((key) => added[key].includes(value));
      return layers.findLastIndex(({ changed }) => changed.some((key) => keys.includes(key)));
    };
    const [name, body] = [setterOf("Ahmed"), setterOf("Bees")];
    const handler = layers.length - 1;

    const separate =
      handler >= 2 && name !== handler && body !== handler && (name !== body || name < 0);
    const mistake =
      name + body > -2 || /Ahmed|Bees/.test(text) ? "middleware-called-directly" : "not-mounted";
    const expected = "two middlewares, then the handler";
    if (!separate) await endpoint.failOn({}, { mistake, expected, got: showLayers(trace) });
  });

  test("keeps one caller's name and subjects from the next", async () => {
    await endpoint.start();
    await endpoint.askWell({ username: "Ahmed", body: '["Bees"]' });
    const { text, status } = await endpoint.ask({ username: null, body: '["Owls"]' });
    const worksAlone = async () =>
      (await (await endpoint.start()).ask({ username: null, body: '["Owls"]' })).status < 300;

    const leaks = /Ahmed|Bees/.test(text) || (status >= 300 && (await worksAlone()));
    endpoint.app.tried =
      'Ahmed asked about ["Bees"]. Then a caller with no name asked about ["Owls"].';
    const got = `status ${status}\n${text.slice(0, 300)}`;
    expect(leaks, blame("state-leak", "a reply to the second caller alone", got)).toBe(false);
  });

  test("keeps two callers apart when their requests overlap", async () => {
    await endpoint.start();
    const body = '["Bees"]';
    /** Ahmed's request, with `meanwhile` done after the first `cut` characters of its body. */
    async function slowly(cut: number, meanwhile: () => Promise<unknown>) {
      const slow = await endpoint.begin({ username: "Ahmed", body });
      if (cut > 0) await slow.write(body.slice(0, cut));
      await meanwhile();
      return (await endpoint.app.reply(slow.end(body.slice(cut)))).text;
    }
    // What the server says to a slow caller alone is what it should say with another beside it.
    for (const cut of [0, 4]) {
      const alone = await slowly(cut, async () => {});
      if (!alone.includes("Bees")) return;
      const gemma = { username: "Gemma", body: '["Owls", "Ants"]' };
      const beside = await slowly(cut, () => endpoint.ask(gemma));

      endpoint.app.tried = "While Ahmed's body was still on its way, Gemma sent a whole request.";
      const mixed = /Gemma|Owls/.test(beside) || !beside.includes("Bees");
      const lostName = alone.includes("Ahmed") && !beside.includes("Ahmed");
      const apart = blame("state-leak", alone.trimEnd(), beside.slice(0, 300));
      expect(mixed || lostName, apart).toBe(false);
    }
  });
}
