// Browser APIs that a chat may call on its way, and that need only a few lines here.
import type { DOMWindow } from "jsdom";
import { eventTargetWith } from "./event-target.ts";
import { bytesOf } from "./jsdom-internals.ts";

export const nothing = (): void => {};

export function supplySmallApis(window: DOMWindow): void {
  Object.assign(window, {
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
  Object.assign(window.Blob.prototype, {
    async text(this: Blob) {
      return new TextDecoder().decode(bytesOf(this));
    },
    async arrayBuffer(this: Blob) {
      return new window.Uint8Array(bytesOf(this)).buffer;
    },
  });
  // Node 20 lacks it.
  Object(window.Object).groupBy ??= <T>(items: T[], keyOf: (item: T, i: number) => string) => {
    const groups: Record<string, T[]> = Object.create(null);
    for (const [i, item] of [...items].entries()) {
      const key = keyOf(item, i);
      groups[key] ??= new window.Array();
      groups[key].push(item);
    }
    return groups;
  };
  supplyObservers(window);
  supplyAnimations(window);
}

/** Nothing is laid out, so all is in view. As in a browser, each element is reported at first. */
function supplyObservers(window: DOMWindow): void {
  class Observer {
    readonly #frames = new Map<Element, number>();
    constructor(private readonly report: (entries: object[], observer: Observer) => void) {}

    observe(target: Element): void {
      if (this.#frames.has(target)) return;
      const frame = window.requestAnimationFrame((time) => {
        const [box, isIntersecting] = [target.getBoundingClientRect(), target.isConnected];
        const size = [{ inlineSize: 0, blockSize: 0 }];
        const sizes = { contentRect: box, contentBoxSize: size, borderBoxSize: size };
        const boxes = { boundingClientRect: box, intersectionRect: box, rootBounds: box };
        const view = { isIntersecting, intersectionRatio: Number(isIntersecting) };
        this.report([{ target, time, ...view, ...boxes, ...sizes }], this);
      });
      this.#frames.set(target, frame);
    }

    unobserve(target: Element): void {
      window.cancelAnimationFrame(this.#frames.get(target) ?? 0);
      this.#frames.delete(target);
    }

    disconnect(): void {
      for (const target of this.#frames.keys()) this.unobserve(target);
    }
  }
  Object.assign(window, {
    ResizeObserver: class extends Observer {},
    IntersectionObserver: class extends Observer {},
  });
}

/** An animation changes nothing, and ends with the next frame. */
function supplyAnimations(window: DOMWindow): void {
  const Target = eventTargetWith(window, "finish");
  function animate(): EventTarget {
    const animation = new Target();
    window.requestAnimationFrame(() => animation.dispatchEvent(new window.Event("finish")));
    const controls = ["play", "pause", "cancel", "finish", "reverse"].map((key) => [key, nothing]);
    return Object.assign(animation, Object.fromEntries(controls), { finished: Promise.resolve() });
  }
  Object.assign(window.Element.prototype, { animate });
}
