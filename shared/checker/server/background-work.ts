// Work that will end, and that a program's sockets and timers do not show, such as a hash.
// While there is some, the checks' clock stands still and nobody is blamed for a silence.
import childProcess from "node:child_process";
import crypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import type { Transform } from "node:stream";
import zlib from "node:zlib";
import { duringLongCall } from "../process/child.ts";

type Method = (...args: unknown[]) => unknown;

const HASHES = /^(scrypt|pbkdf2|hkdf|argon2|generate(Key|KeyPair|Prime))/;
let unfinished = 0;
const compressing = new Set<Transform>();

export function isWorking(): boolean {
  const isFileWork = (name: string): boolean => /^(FSReq|CloseReq)/.test(name);
  // A stream whose output nobody reads has stopped, and may never go on.
  const flows = (stream: Transform): boolean =>
    !stream.destroyed && stream.readableLength < stream.readableHighWaterMark;
  return (
    unfinished > 0 ||
    [...compressing].some(flows) ||
    process.getActiveResourcesInfo().some(isFileWork)
  );
}

export function asWork<T>(promise: Promise<T>): Promise<T> {
  unfinished++;
  return promise.finally(() => unfinished--);
}

export function watchBackgroundWork(): void {
  around(crypto, (name) => HASHES.test(name) && name.endsWith("Sync"), inPlace);
  around(childProcess, (name) => name.endsWith("Sync"), inPlace);
  around(crypto, (name) => HASHES.test(name) || /^(random(Bytes|Fill)|sign|verify)$/.test(name));
  around(zlib, (name) => /^(brotli\w+|\w*flate(Raw)?|g?(un)?zip)$/.test(name));
  watchCompression();
  const subtle = Object.getPrototypeOf(crypto.subtle);
  around(
    subtle,
    (name) => name !== "constructor",
    (call, args) => asWork(Promise.resolve(call(...args))),
  );
  syncBuiltinESMExports();
}

/** Socket.IO sends its client, and any long reply, through such a stream. */
function watchCompression(): void {
  for (const { prototype } of [zlib.Gzip, zlib.Deflate, zlib.BrotliCompress]) {
    const transform: Transform["_transform"] = prototype._transform;
    prototype._transform = function (this: Transform, chunk, encoding, done) {
      compressing.add(this);
      transform.call(this, chunk, encoding, (...results) => {
        compressing.delete(this);
        done(...results);
      });
    };
  }
}

const inPlace = (call: Method, args: unknown[]): unknown => duringLongCall(() => call(...args));

function untilCallback(call: Method, args: unknown[]): unknown {
  const callback = args.at(-1);
  if (typeof callback !== "function") return call(...args);
  const result = call(...args.slice(0, -1), (...results: unknown[]) => {
    unfinished--;
    callback(...results);
  });
  unfinished++;
  return result;
}

function around(owner: object, chosen: (name: string) => boolean, wrap = untilCallback): void {
  for (const name of Object.keys(owner).filter(chosen)) {
    const apply = (original: Method, self: unknown, args: unknown[]): unknown =>
      wrap(original.bind(self), args);
    Reflect.set(owner, name, new Proxy(Reflect.get(owner, name), { apply }));
  }
}
