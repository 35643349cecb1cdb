// Most packages keep the real clock. These few measure time against a page, whose clock is fake.
// With a real one, Socket.IO's pings would come too late, and a rate limit would never end.
import timers from "node:timers";
import type { Clock } from "../process/clock.ts";
import { beforeCompiling } from "../process/node-internals.ts";

const ON_THE_CLOCK =
  /node_modules[\\/](engine\.io|socket\.io(-adapter)?|express-rate-limit)[\\/](?!.*node_modules)/;
const TIMERS = ["setTimeout", "clearTimeout", "setInterval", "clearInterval"] as const;
const NAMES = [...TIMERS, "Date"].join(", ");

/** A package is loaded once, and each check has a new clock. So each use asks for `current`. */
export function putPackagesOnClock(current: () => Clock): void {
  const fakes = Object.fromEntries(
    TIMERS.map((name) => [
      name,
      (...args: unknown[]) => Reflect.apply(current()[name], null, args),
    ]),
  );
  const FakeDate = new Proxy(Date, {
    get: (date, name) => (name === "now" ? () => current().now : Reflect.get(date, name)),
    construct: (date, args) => Reflect.construct(date, args.length > 0 ? args : [current().now]),
  });
  const namesFor = (require: NodeJS.Require) => ({
    ...fakes,
    Date: FakeDate,
    require: new Proxy(require, {
      apply: (_, __, [id]) => (/^(node:)?timers$/.test(id) ? { ...timers, ...fakes } : require(id)),
    }),
  });
  Object.assign(globalThis, { __packageClock: namesFor });
  // All on the first line, so that a stack's line numbers stay true.
  beforeCompiling((code, file) =>
    ON_THE_CLOCK.test(file)
      ? `(({ ${NAMES}, require }) => (function () {${code}\n}).call(this))(__packageClock(require));`
      : code,
  );
}
