import type { Bus, Listeners } from "../../shared/chat/service/events.ts";

export function createBus<Events>(report: (error: unknown) => void): Bus<Events> {
  // With no prototype, "constructor" is a name like any other.
  const listeners: Listeners<Events> = Object.create(null);

  return {
    on(name, listener, order = 0) {
      // TODO 1 and 2: keep the listener under its name, in its place.
      return () => {
        // TODO 4: take it out again. This may happen in the middle of an emit.
      };
    },

    async emit(name, event) {
      // TODO 1 to 3: give each listener its turn. One that fails harms no other, nor the caller.
    },
  };
}
