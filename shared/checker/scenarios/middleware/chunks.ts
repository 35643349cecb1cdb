// Bodies that arrive piece by piece, which supertest cannot send.
import type { Reply } from "../../run/requests.ts";
import { blame, expect, fail } from "../kit.ts";
import { BEES, type Endpoint } from "./endpoint.ts";

const LARGE = `${'["Bees"'.padEnd(200_000)}]`;

/** The reply to a body that arrives in two chunks, the first of four bytes. */
async function inTwoChunks(endpoint: Endpoint, body: string): Promise<Reply> {
  const bytes = Buffer.from(body);
  const post = await endpoint.begin(body);
  await post.write(bytes.subarray(0, 4));
  endpoint.app.tried = `The body ${body} in two chunks, split after byte 4.`;
  return endpoint.app.reply(post.end(bytes.subarray(4)));
}

export async function readsTwoChunks(endpoint: Endpoint): Promise<void> {
  const whole = await endpoint.askWell();
  const { status, text } = await inTwoChunks(await endpoint.start(), BEES);

  const works = status < 300 && text.includes("Bees") === whole.text.includes("Bees");
  const mistake = text.includes("Be,es") ? "chunks-joined-with-comma" : "first-chunk-only";
  expect(works, blame(mistake, whole.text.trimEnd())).toBe(true);
}

export async function readsSplitCharacter(endpoint: Endpoint): Promise<void> {
  endpoint.check.orElse("a character that is split between two chunks arrives broken");
  const split = await inTwoChunks(await endpoint.start(), '["🐝"]');
  if (split.text.includes("🐝")) return;

  const whole = await (await endpoint.start()).ask({ body: '["🐝"]' });
  const plain = await inTwoChunks(endpoint, BEES);
  if (!whole.text.includes("🐝") || !plain.text.includes("Bees")) {
    endpoint.check.notRun("First it must read emoji, and bodies in two chunks.");
  }
  const { text } = await inTwoChunks(endpoint, '["🐝"]');
  expect(text, blame("split-utf8", whole.text.trimEnd())).toContain("🐝");
}

export async function keepsOverlappingCallersApart(endpoint: Endpoint): Promise<void> {
  const { app } = await endpoint.start();
  /** Ahmed's request, with `meanwhile` done after the first `cut` characters of its body. */
  async function slowly(cut: number, meanwhile?: () => Promise<unknown>): Promise<string> {
    const slow = await endpoint.begin(BEES);
    if (cut > 0) await slow.write(BEES.slice(0, cut));
    await meanwhile?.();
    return (await app.reply(slow.end(BEES.slice(cut)))).text;
  }
  // What the server says to a slow caller alone is what it should say with another beside it.
  for (const cut of [0, 4]) {
    const alone = await slowly(cut);
    if (!alone.includes("Bees")) return;
    const gemma = { username: "Gemma", body: '["Owls", "Ants"]' };
    const beside = await slowly(cut, () => endpoint.ask(gemma));

    app.tried = "While Ahmed's body was still on its way, Gemma sent a whole request.";
    const mixed = /Gemma|Owls/.test(beside) || !beside.includes("Bees");
    const lostName = alone.includes("Ahmed") && !beside.includes("Ahmed");
    if (mixed || lostName) fail(blame("state-leak", alone.trimEnd(), beside.slice(0, 300)));
  }
}

/** Its last byte is sent only if the server waits for it. Sent at once, it would race a refusal. */
export async function replyToLargeBody(endpoint: Endpoint): Promise<string> {
  const large = await endpoint.begin(LARGE);
  endpoint.app.tried = 'A body of 200 kB: ["Bees"], with many spaces before the ].';
  await large.write(LARGE.slice(0, -1));
  return endpoint.textOf(large.answered() ?? large.end("]"));
}

export async function refusesHugeBody(endpoint: Endpoint): Promise<void> {
  endpoint.check.orElse("the server does not refuse a huge body");
  const usual = await endpoint.ask();
  const { app } = await endpoint.start();
  const about = (size: string): string =>
    `A body of ${size}: ["Bees"], with very many spaces before the ].`;
  const large = await endpoint.begin(LARGE);
  app.tried = about("200 kB");
  await large.write(LARGE.slice(0, -1));
  // The end is sent even after a refusal, since the server must not answer it again.
  await large.write("]");
  let outcome = await app.outcome(large.end(""));
  if (outcome?.status === "fulfilled" && outcome.value.status < 400) {
    const body = `${'["Bees"'.padEnd(11_000_000)}]`;
    const huge = await endpoint.begin(body);
    app.tried = about("11 MB");
    outcome = await app.outcome(huge.end(body));
  }
  if (!outcome) fail(blame("never-replies", "status 413", "No reply."));

  // To close the connection is a refusal too.
  const status = outcome.status === "rejected" ? 413 : outcome.value.status;
  let mistake = status >= 500 ? "rejects-with-500" : "no-size-limit";
  // A body that went no further than the function which read it was refused.
  const trace = status < 400 && (await app.server.observe()).traces.at(-1);
  if (trace && trace.layers.length < usual.trace.layers.length) {
    endpoint.check.orElse("a huge body is refused with a status that means success");
    mistake = "rejects-with-success";
  }
  expect(`${status}`, blame(mistake, "status 413, or another 4xx")).toMatch(/^4/);

  endpoint.check.orElse("after a huge body, the server refuses a small one");
  const next = await endpoint.ask();
  app.tried = 'A huge body, which was refused. Then another caller sent ["Bees"].';
  expect(next.status, blame("state-leak", "status 200")).toBeLessThan(300);
}
