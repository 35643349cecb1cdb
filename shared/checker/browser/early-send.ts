import type { DOMWindow } from "jsdom";

/** jsdom's error for a `send` on a socket that is not yet open has no stack trace. This adds one. */
export function traceEarlySends({ WebSocket: { prototype } }: DOMWindow): void {
  const { send } = prototype;
  prototype.send = function (this: WebSocket, ...args: Parameters<WebSocket["send"]>): void {
    try {
      send.apply(this, args);
    } catch (error) {
      Error.captureStackTrace(Object(error));
      throw error;
    }
  };
}
