import type { Bus, Listeners } from "../../shared/chat/service/events.ts";

export function createBus<Events>(report: (error: unknown) => void): Bus<Events> {
  // With no prototype, "constructor" is a name like any other.
  const listeners: Listeners<Events> = Object.create(null);

  return {
    on(name, listener, order = 0) {
      // TODO 1: keep the listener under its name. `listeners[name]` is a list of
      // `{ listener, order }`, or undefined while that name has none.
      // TODO 2: put it in its place, by `order`.
      return () => {
        // TODO 4: take it out again. This may happen in the middle of an emit.
      };
    },

    async emit(name, event) {
      // TODO 1: give the event to each listener of this name.
      // TODO 2: let each listener end before the next begins.
      // TODO 3: a listener that fails must harm no other, nor the caller.
    },
  };
}
