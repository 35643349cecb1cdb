// Remembers where each of the program's handlers was registered, and which of them ran last.

export interface Handler {
  /** The stack that registered it. */
  stack: string;
  /** True if a middleware of its route, other than a parser, may share its work. */
  isShared: boolean;
}

/** The names of the ready-made middlewares that put a body in `req.body`. */
export const PARSER = /^(readJson|(json|urlencoded|text|raw)Parser)$/;

const registered = new WeakMap<object, Map<unknown, Handler>>();
let latest: Record<string, Handler> = {};

/** A package's own handlers are left out: no line of the program is in their stack. */
export function noteHandler(owner: object, name: unknown, isShared = false): void {
  const { stack = "" } = new Error();
  if (!/program-\d+\.mjs/.test(stack)) return;
  registered.set(owner, (registered.get(owner) ?? new Map()).set(name, { stack, isShared }));
}

/** The handler for the first of `names` that has one is about to run. */
export function noteHandled(owner: object, way: string, ...names: unknown[]): void {
  const handler = names.map((name) => registered.get(owner)?.get(name)).find(Boolean);
  const isRead = /^(GET |connection)/.test(way);
  if (handler) Object.assign(latest, { [way]: handler }, isRead || { any: handler });
}

export const lastHandlers = (): Record<string, Handler> => latest;

export function forgetHandlers(): void {
  latest = {};
}
