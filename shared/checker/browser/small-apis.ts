// Browser APIs that a chat may call on its way, and that need only a few lines here.
import type { DOMWindow } from "jsdom";
import { eventTargetWith } from "./event-target.ts";

/** Nothing is laid out, so nothing ever changes its size or comes into view. */
class IdleObserver {
  observe(): void {}
  unobserve(): void {}
  disconnect(): void {}
  takeRecords = (): never[] => [];
}

export function supplySmallApis(window: DOMWindow): void {
  Object.assign(window, {
    ResizeObserver: IdleObserver,
    IntersectionObserver: IdleObserver,
    requestIdleCallback: (work: IdleRequestCallback) =>
      window.setTimeout(() => work({ didTimeout: false, timeRemaining: () => 50 })),
    cancelIdleCallback: (id: number) => window.clearTimeout(id),
  });
  Object.assign(window, { ReadableStream, TextDecoderStream, TransformStream, WritableStream });
  Object.assign(window.HTMLMediaElement.prototype, { async play() {}, pause() {}, load() {} });
  window.AbortSignal.timeout = (ms: number): AbortSignal => {
    const controller = new window.AbortController();
    const reason = new window.DOMException("signal timed out", "TimeoutError");
    window.setTimeout(() => controller.abort(reason), ms);
    return controller.signal;
  };
  supplyDialogs(window);
  supplyMessageChannel(window);
}

function supplyDialogs(window: DOMWindow): void {
  function show(this: HTMLDialogElement): void {
    this.open = true;
  }
  function close(this: HTMLDialogElement, returnValue = this.returnValue): void {
    if (!this.open) return;
    Object.assign(this, { open: false, returnValue });
    process.nextTick(() => this.dispatchEvent(new window.Event("close")));
  }
  const members = { show, showModal: show, close, returnValue: "" };
  Object.assign(window.HTMLDialogElement.prototype, members);
  window.addEventListener("submit", (event) => {
    const form = event.target as HTMLFormElement;
    if (event.defaultPrevented || form.getAttribute("method")?.toLowerCase() !== "dialog") return;
    // Such a form closes its dialog, and loads no page.
    event.preventDefault();
    form.closest("dialog")?.close(event.submitter?.getAttribute("value") ?? undefined);
  });
}

/** React does its work through one. A message comes before the page can be taken to be quiet. */
function supplyMessageChannel(window: DOMWindow): void {
  class MessagePort extends eventTargetWith(window, "message") {
    other?: MessagePort;

    postMessage(data: unknown): void {
      const { other } = this;
      process.nextTick(() => other?.dispatchEvent(new window.MessageEvent("message", { data })));
    }

    start(): void {}

    close(): void {
      this.other = undefined;
    }
  }
  class MessageChannel {
    readonly port1 = new MessagePort();
    readonly port2 = new MessagePort();

    constructor() {
      [this.port1.other, this.port2.other] = [this.port2, this.port1];
    }
  }
  Object.assign(window, { MessageChannel });
}
