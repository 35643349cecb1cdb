// The private parts of Node that the checker needs. test/quick/internals.test.ts says so
// when a new Node has moved one.
import Module from "node:module";
import type { Socket } from "node:net";

/**
 * Makes each write end before the next line runs. A loop that logs never lets Node write, so its
 * logs would pile up in memory, unseen. Node has a public way only for a terminal or a file.
 */
export function makeBlocking(stream: NodeJS.WriteStream): void {
  Reflect.get(stream, "_handle")?.setBlocking(true);
}

/** Lets `change` rewrite each CommonJS file as it is loaded. Node 20 has no public way. */
export function beforeCompiling(change: (code: string, file: string) => string): void {
  const compile = Reflect.get(Module.prototype, "_compile");
  function changed(this: Module, code: string, file: string, ...rest: unknown[]): unknown {
    return compile.call(this, change(code, file), file, ...rest);
  }
  Reflect.set(Module.prototype, "_compile", changed);
}

/** True once the other side has closed. The public `readableEnded` waits until somebody reads. */
export function hasHeardTheEnd(socket: Socket): boolean {
  return Reflect.get(socket, "_readableState").ended;
}

/** Lets `find` say which file a `require` in `parent` means. Node 20 has no public way. */
export function aroundResolving(find: (name: string, parent: string) => string | undefined): void {
  const resolve = Reflect.get(Module, "_resolveFilename");
  Reflect.set(Module, "_resolveFilename", (name: string, parent?: Module, ...rest: unknown[]) => {
    const found = parent?.filename && find(name, parent.filename);
    return found || resolve.call(Module, name, parent, ...rest);
  });
}
