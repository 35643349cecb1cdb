// One process runs a program many times. Each run gets new modules, timers and sockets, but shares
// Node and the packages with the runs before it. This notices a run that has changed those.
import http from "node:http";
import express from "express";
import websocket from "websocket";

const SHARED: object[] = [
  ...[globalThis, console, JSON, Math, Object.prototype.toString],
  ...[Object, Array, String, Number, Function, Promise, Date, Map, Set, Error].flatMap((kind) => [
    kind,
    kind.prototype,
  ]),
  ...[http, http.IncomingMessage.prototype, http.ServerResponse.prototype],
  ...[express, express.application, express.request, express.response, express.Router.prototype],
  ...[websocket.server.prototype, websocket.connection.prototype, websocket.request.prototype],
];

/** Each property's name and value. A getter counts by its name, since Node's load on first use. */
function properties(owner: object): Map<string, unknown> {
  const descriptors = Object.entries(Object.getOwnPropertyDescriptors(owner));
  return new Map(descriptors.map(([name, { value }]) => [name, value]));
}

export class Leftovers {
  #properties = SHARED.map(properties);
  #listeners = new Map(process.eventNames().map((name) => [name, process.listenerCount(name)]));

  /** Removes the listeners that were added to `process`. False if anything else has changed. */
  tidy(): boolean {
    for (const name of process.eventNames()) {
      const added = process.listeners(name as never).slice(this.#listeners.get(name));
      for (const listener of added) process.off(name, listener);
    }
    return SHARED.every((owner, i) => {
      const [before, now] = [this.#properties[i], properties(owner)];
      const same = ([name, value]: [string, unknown]): boolean =>
        now.has(name) && (value === undefined || Object.is(now.get(name), value));
      return before.size === now.size && [...before].every(same);
    });
  }
}
