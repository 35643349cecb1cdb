// Remembers where each of the program's handlers was registered, and which of them ran last.

const registered = new WeakMap<object, Map<unknown, string>>();
let latest = "";

/** A package's own handlers are left out: no line of the program is in their stack. */
export function noteHandler(owner: object, name: unknown): void {
  const { stack = "" } = new Error();
  if (!/program-\d+\.mjs/.test(stack)) return;
  registered.set(owner, (registered.get(owner) ?? new Map()).set(name, stack));
}

/** The handler for the first of `names` that has one is about to run. */
export function noteHandled(owner: object, ...names: unknown[]): void {
  latest = names.map((name) => registered.get(owner)?.get(name)).find(Boolean) ?? latest;
}

export const lastHandler = (): string => latest;

export function forgetHandlers(): void {
  latest = "";
}
