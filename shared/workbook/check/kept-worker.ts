// Vitest starts a new worker for every run, which takes longer than a step's checks do. This pool
// keeps one. The test file is still read afresh, and learners' code never runs in the worker.
import { EventEmitter } from "node:events";
import { type PoolRunnerInitializer, type PoolWorker, ThreadsPoolWorker } from "vitest/node";

export function keptWorkerPool(): PoolRunnerInitializer & { close(): Promise<void> } {
  let thread: ThreadsPoolWorker | undefined;
  let events = new EventEmitter();
  const reply = (type: string): void => {
    queueMicrotask(() => events.emit("message", { type, __vitest_worker_response__: true }));
  };

  return {
    name: "kept-worker",
    createPoolWorker(options): PoolWorker {
      const isNew = !thread;
      thread ??= new ThreadsPoolWorker(options);
      const kept = thread;
      events = new EventEmitter();
      return {
        name: "kept-worker",
        on: (event, listener) => events.on(event, listener),
        off: (event, listener) => events.off(event, listener),
        deserialize: (data) => data,
        async start() {
          if (!isNew) return;
          await kept.start();
          for (const name of ["message", "error"]) kept.on(name, (data) => events.emit(name, data));
        },
        send(message) {
          if (message.type === "stop") reply("stopped");
          else if (message.type === "start" && !isNew) reply("started");
          else kept.send(message);
        },
        async stop() {},
      };
    },
    async close() {
      await thread?.stop();
    },
  };
}
