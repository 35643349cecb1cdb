// What step 8's checks make of a chain or a call that went wrong.
import type { MistakeId } from "../../../../shared/checker/scenarios/kit.ts";
import { shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";

export const CLOSED = 'rejects with the code "closed"';
export const TIMEOUT = 'rejects with the code "timeout"';

/** `ran` is what happened to one call through chain([A, B], handler). */
export function orderCause(ran: string): MistakeId {
  const parts = ["A before", "B before", "handler"];
  const times = parts.map((part) => ran.split(part).length - 1);
  const [a, b] = parts.map((part) => ran.indexOf(part));
  return shownCause({
    "next-not-a-function": ran.includes("is not a function"),
    "chain-repeats": times.some((count) => count > 1),
    "chain-skips": times.includes(0),
    "chain-order": b < a,
    // An interceptor that is given nothing to wait for ends before the handler does.
    "result-lost": ran.startsWith("A before, B before") && ran.includes("A after"),
  });
}

export const lostResultCause = (seen: string): MistakeId =>
  shownCause({ "result-lost": / gives /.test(seen) });

export function onlyCause(seen: string[], isSelective: boolean): MistakeId {
  const isLost = seen.some((line) => /undefined|react gives "done"/.test(line));
  return shownCause({ "only-not-selective": !isSelective, "result-lost": isLost });
}

/** `state` is that of a call that has had no reply, and so should be waiting. */
export function unansweredCause(state: string, isSent: boolean): MistakeId {
  return shownCause({
    "call-gives-no-promise": /not a promise|gives undefined/.test(state),
    "timeout-too-soon": state === TIMEOUT,
    "request-malformed": !isSent && state !== CLOSED,
    "reply-unused": state.startsWith("gives"),
  });
}

/** For calls that ended in the wrong way. `signs` are those that only one check knows. */
export function endingCause(
  seen: string | string[],
  code: string,
  signs: Record<string, boolean>,
): MistakeId {
  const text = [seen].flat().join("\n");
  const codes = [...text.matchAll(/with the code "(.*?)"/g)].map((match) => match[1]);
  return shownCause({
    "call-gives-no-promise": text.includes("is not a promise"),
    "throws-not-rejects": text.includes("gives no promise"),
    "not-a-call-error": /rejects with (?!the code)/.test(text),
    "wrong-error-code": codes.some((each) => each !== code),
    ...signs,
  });
}

/** `seen` tells of two calls, made at 0 and 5 seconds, at 9.5, 10.5 and 15.5 seconds. */
export function timeoutCause(seen: string[]): MistakeId {
  const [early, between, late] = seen;
  return endingCause(seen, "timeout", {
    "timeout-drops-another": /call 1 still waits; call 2 rejects/.test(between),
    "timeout-too-soon": early.includes("rejects") || between.includes("call 2 rejects"),
    "call-never-times-out": between.includes("call 1 still waits") || late.includes("still waits"),
  });
}
