import { isJsonObject, type JsonObject } from "../../chat/json.ts";
import { describeEvent } from "../diagram.ts";
import type { WireEvent } from "../events.ts";

const LABEL_LIMIT = 160;
/** A body this short fits on an arrow as it is. */
const SHORT = 32;
/** A name such as `id`, `cursor`, `sentAt` or `user_id`. What people write is under other names. */
const FOR_MACHINES =
  /(^|[_-])((uu)?id|cursor|run|since|after|key|token|time|timestamp|date|at)s?$|[a-z](Id|ID|At|Time|Key)s?$/;
/** Long, with a digit, and with no space. */
const UNREADABLE = /^(?=.*\d)[\w:.+%-]{12,}$/;

const isNoise = (name: string, value: string): boolean =>
  FOR_MACHINES.test(name) && UNREADABLE.test(value);

function valuesIn(json: unknown, name = ""): string[] {
  if (Array.isArray(json)) {
    return [
      `[${json
        .slice(0, 10)
        .flatMap((each) => valuesIn(each, name))
        .join(", ")}]`,
    ];
  }
  if (json && typeof json === "object") {
    return Object.entries(json).flatMap(([key, value]) =>
      Array.isArray(value) ? `${key}: ${valuesIn(value, key)}` : valuesIn(value, key),
    );
  }
  return isNoise(name, `${json}`) ? [] : [`${json}`];
}

function shortened(json: unknown): string {
  const values = valuesIn(json).join(" · ");
  return isJsonObject(json) ? `{${values}}` : values;
}

/** The id comes first, since that is what ties a reply to its request. */
function gistOfRpc({ id, method, params, result, error }: JsonObject): string {
  const kind = method ?? (error ? "error" : "result");
  const rest = method ? params : (error ?? result);
  const words = [id !== undefined && `#${id}`, kind, rest !== undefined && shortened(rest)];
  return words.filter(Boolean).join(" ");
}

const isRpc = (json: unknown): json is JsonObject => isJsonObject(json) && json.jsonrpc === "2.0";

/** An arrow has room for few words, and long JSON would spend them all on its first name. */
function gistOf(body: string): string {
  if (body.length <= SHORT) return body;
  try {
    const json: unknown = JSON.parse(body);
    if (Array.isArray(json) && json.length > 0 && json.every(isRpc)) {
      return `[${json.slice(0, 10).map(gistOfRpc).join(", ")}]`;
    }
    return isRpc(json) ? gistOfRpc(json) : shortened(json);
  } catch {
    return body;
  }
}

/** The words on an event's arrow. The details show it exactly. */
export function labelOf(event: WireEvent): string {
  const url = event.url.replace(/(?<=[?&])(\w+)=([^&]{15,})/g, (whole, name, value) =>
    isNoise(name, value) ? `${name}=${value.slice(0, 4)}…${value.slice(-3)}` : whole,
  );
  if (event.kind === "close" && event.fate === "failed") {
    return event.socket ? "socket" : `${event.method} ${url.slice(0, LABEL_LIMIT)}`;
  }
  return describeEvent({ ...event, url, body: gistOf(event.body).slice(0, 1000) }, LABEL_LIMIT);
}
