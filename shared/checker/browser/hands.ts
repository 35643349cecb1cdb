import type { DOMWindow } from "jsdom";

export function noteListeners(_window: DOMWindow): void {}

export const handsOn = (_pageOf: unknown) => ({});
