import { once } from "node:events";
import type { AddressInfo } from "node:net";
import type { CallTools } from "../calls/call.ts";
import { chatMethods } from "./chat-methods.ts";
import { ServiceCore, type ServiceOptions } from "./core.ts";
import { addRoutes } from "./http-routes.ts";
import { numberSetting } from "./settings.ts";
import { finishAndClose } from "./shutdown.ts";
import { acceptSockets } from "./sockets.ts";

export type { Caller } from "./connection.ts";
export type { ServerCall, ServiceOptions } from "./core.ts";

/** What one step adds to the service. */
export type Feature = (service: Service) => void;

/** The chat's server: the core, with the chat's methods and the two ways in. */
export class Service extends ServiceCore {
  /** What to do when the process is asked to end. A later step may replace it. */
  shutDown = (): Promise<unknown> => this.stop();

  #page: URL;
  #stopped: Promise<void> | undefined;

  constructor(tools: CallTools, options: ServiceOptions) {
    super(tools, options);
    this.#page = options.page;
    chatMethods(this);
  }

  get isStopping(): boolean {
    return this.#stopped !== undefined;
  }

  add(...features: Feature[]): this {
    for (const feature of features) feature(this);
    return this;
  }

  /** Opens the port, and gives its number. */
  async listen(port = numberSetting("PORT", 3000, 65535)): Promise<number> {
    addRoutes(this, this.#page);
    acceptSockets(this);
    await this.feed.start();
    for (const hook of this.hooks.start) await hook();
    await once(this.server.listen(port), "listening");
    const opened = (this.server.address() as AddressInfo).port;
    console.log(`Listening on port ${port || opened}`);
    return opened;
  }

  /** Takes no new calls, finishes those in flight, and says goodbye to every page. */
  stop(): Promise<void> {
    this.#stopped ??= finishAndClose(this);
    return this.#stopped;
  }
}
