import { harmless, wrap } from "../../terminal/text.ts";
import { opensToOthers } from "../../wire/inspector/access.ts";
import { type Guide, Inspector } from "../../wire/inspector/inspector.ts";
import type { WireOptions } from "../../wire/wire.ts";
import type { LiveServer } from "./live-server.ts";
import { describePageError } from "./page-errors.ts";
import { openPublicPort } from "./public-port.ts";

/** The port that people use while a step runs. It stays open while the server behind it restarts. */
export interface FrontDoor {
  port: number;
  /** Call this after each save, once the new server is starting. Every open page loads again. */
  serverChanged(): void;
  /** Forgets the traffic so far. */
  beginAnew(): void;
  /** Puts a page at /_step. */
  guideBy(guide: Guide): void;
  openSidePort(): Promise<number>;
  close(): Promise<void>;
}

/** In front of a live server, pages are also shown what went wrong in it, and in themselves. */
export async function openFrontDoor(
  behind: LiveServer | WireOptions["target"],
  after?: number,
): Promise<FrontDoor> {
  const inspector = typeof behind === "function" ? new Inspector(behind) : inspectorOf(behind);
  inspector.admits = opensToOthers(process.env.HOST) ? () => true : refusingAloud();
  const port = await openPublicPort(inspector.wire, inspector.entrance, after);
  return {
    port,
    serverChanged: () => inspector.serverChanged(),
    beginAnew: () => inspector.beginAnew(),
    guideBy: (guide) => {
      inspector.guide = guide;
    },
    openSidePort: () => inspector.openSidePort(port),
    close: () => inspector.wire.close(),
  };
}

/** A browser hides the refusal's words from the page, so the terminal says them, once. */
function refusingAloud(): (site: string) => false {
  let isSaid = false;
  return (site) => {
    const text = `Refused a request from ${site.slice(0, 100)}. Only pages at localhost may use this step. To let others in, set HOST to 0.0.0.0.`;
    if (!isSaid) console.log(wrap(harmless(text)));
    isSaid = true;
    return false;
  };
}

function inspectorOf(server: LiveServer): Inspector {
  const inspector = new Inspector(() => server.port);
  inspector.faults.describe = (error) => describePageError(error, server.folder);
  server.onFault = (fault) => inspector.showFault(fault);
  return inspector;
}
