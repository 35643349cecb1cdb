import { type Edits, editsOf } from "../../../support/edits.ts";

const [backoff, outbox] = ["backoff.ts", "outbox.ts"].map(editsOf);

export default [
  backoff(
    ["function opened", "let failures = 0;\nfunction opened"],
    [
      "return 2000;",
      `const limit = Math.min(FIRST_WAIT_MS * 2 ** failures++, LONGEST_WAIT_MS);
      return limit;`,
    ],
  ),
  backoff(["return limit;", "return limit / 2 + (Math.random() * limit) / 2;"]),
  backoff(
    [
      "function opened(): void {",
      "let openedAt;\nfunction opened(): void { openedAt = Date.now();",
    ],
    [
      "const limit",
      `if (openedAt && Date.now() - openedAt >= STEADY_MS) failures = 0;
      openedAt = undefined;
      const limit`,
    ],
  ),
  outbox(
    ["return deliver(", "return keepTrying("],
    [
      "return { send };",
      `async function keepTrying(letter) {
        while (true) {
          try {
            return await deliver(letter);
          } catch (error) {
            if (!isTemporary(error)) throw error;
            await pause(RETRY_MS);
          }
        }
      }
      return { send };`,
    ],
  ),
  outbox(
    [
      "return keepTrying({ ...draft, key: newKey() });",
      `return new Promise((resolve, reject) => {
        queue.push({ letter: { ...draft, key: newKey() }, resolve, reject });
        if (queue.length === 1) sendAll();
      });`,
    ],
    [
      "return { send };",
      `async function sendAll() {
        while (queue.length > 0) {
          const { letter, resolve, reject } = queue[0];
          await keepTrying(letter).then(resolve, reject);
          queue.shift();
        }
      }
      return { send };`,
    ],
  ),
  outbox([
    "return new Promise(",
    `if (queue.length >= MAX_WAITING) return Promise.reject(new Error("The outbox is full."));
    return new Promise(`,
  ]),
] satisfies Edits[];
