export type Method = (...args: never[]) => unknown;

/** Calls `watch` before each call of whichever of the named methods `owner` has. */
export function before<This, Args extends unknown[]>(
  owner: object,
  names: string[],
  watch: (self: This, ...args: Args) => void,
): void {
  for (const name of names) {
    const original: Method | undefined = Reflect.get(owner, name);
    if (!original) continue;
    Reflect.set(owner, name, function (this: This, ...args: unknown[]) {
      watch(this, ...(args as Args));
      return Reflect.apply(original, this, args);
    });
  }
}
