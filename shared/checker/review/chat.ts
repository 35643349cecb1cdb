import { lessonUse } from "../subject/lesson-use.ts";
import type { PageUse } from "../subject/page-use.ts";
import type { PageAddress, ServerEntry, Subject } from "../subject/subject.ts";

/** One page with the servers that are started for it. The first of them is its own. */
export interface Setting {
  folder: string;
  /** Its file, named from the app's folder, or else its address. */
  page: string;
  address: PageAddress;
  servers: [ServerEntry, ...ServerEntry[]];
}

/** One way to chat on one page. */
export interface Chat extends Setting {
  use: PageUse;
  /** The path of the page that holds the chat, if this one only asks for a name. */
  leadsTo?: string;
  /** How its messages get to the server, as `doorOf` names that. */
  door?: string;
  /** Why the page's port, or its origin, cannot be judged from the app's files. */
  doubts: { port?: string; origin?: string };
}

/** Scenarios ask for a page by its kind. With one chat, every kind is that chat's page. */
export function subjectFor(setting: Setting & { use?: PageUse }, overSocket?: Chat): Subject {
  // Until a page's own use is known, nothing is sent on it, so any use will do.
  const { folder, servers, address, use = lessonUse("websocket") } = setting;
  const home = { ...address, use };
  const websocket = overSocket ? { ...overSocket.address, use: overSocket.use } : home;
  return {
    kind: "path",
    isOwnShape: true,
    allowances: [],
    folder,
    root: servers[0].root ?? folder,
    servers,
    pages: { home, polling: home, websocket },
  };
}
