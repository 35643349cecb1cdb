// jsdom has no MessageChannel. Without one, React draws nothing until the fake clock moves.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { DOMWindow } from "jsdom";
import { MOST_TURNS } from "../limits.ts";

let onTheirWay = 0;

export function supplyMessageChannel(window: DOMWindow, onError: (thrown: unknown) => void): void {
  class Port extends window.EventTarget {
    other?: Port;
    onmessage?: (event: MessageEvent) => void;
    start(): void {}
    close(): void {}

    postMessage(data: unknown): void {
      onTheirWay++;
      setImmediate(() => {
        onTheirWay--;
        // A closed page runs no more code.
        if (!window.document) return;
        const event = new window.MessageEvent("message", { data });
        try {
          this.other?.onmessage?.(event);
        } catch (thrown) {
          onError(thrown);
        }
        this.other?.dispatchEvent(event);
      });
    }
  }
  window.MessageChannel = class {
    port1 = new Port();
    port2 = new Port();
    constructor() {
      [this.port1.other, this.port2.other] = [this.port2, this.port1];
    }
  };
}

/** Waits until the pages have drawn what they mean to. One that never stops is not waited for. */
export async function messagesDelivered(): Promise<void> {
  for (let turn = 0; onTheirWay > 0 && turn < MOST_TURNS; turn++) await nextTurn();
}
