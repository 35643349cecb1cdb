import type { Harmless } from "../../../../scripts/mutate/harmless.ts";

export default {
  "The first id may be any number.": ["requests.ts: let lastId = 1;"],
  "On these lines, id and lastId are still the same number.": [
    "requests.ts: pending.set(lastId, { resolve, reject, timer });",
    'requests.ts: send({ jsonrpc: "2.0", id: lastId, method, params });',
  ],
} satisfies Harmless;
