// Opens the pages of an app of its own shape, with nothing left to be found out.
import { join } from "node:path";
import { afterAll, onTestFinished } from "vitest";
import { Page } from "../../shared/checker/page/page.ts";
import { Check } from "../../shared/checker/run/check.ts";
import { Resources } from "../../shared/checker/run/resources.ts";
import { Run } from "../../shared/checker/run/run.ts";
import type { Files } from "../../shared/checker/subject/folder.ts";
import type { Subject } from "../../shared/checker/subject/subject.ts";
import { elsewhere } from "./checking.ts";

const SERVER = `import express from "express";
express().use("/served", express.static("web")).listen(process.env.PORT);`;

/** Each app has `server.mjs`, and its site in `web`. That server has the same files at /served. */
export function useOwnPages() {
  const resources = new Resources();
  afterAll(() => resources.close());
  return async (files: Files) => {
    const folder = elsewhere({ "server.mjs": SERVER, ...files });
    const home = { origin: "http://localhost:5500", path: "/", site: join(folder, "web") };
    const subject: Subject = {
      ...{ kind: "path", folder, root: folder, isOwnShape: true },
      servers: [{ entry: join(folder, "server.mjs"), port: 3000 }],
      pages: { home, polling: { origin: "http://localhost:3000", path: "/" }, websocket: home },
    };
    const check = new Check(new Run(subject, resources));
    onTestFinished(() => check.end().then(() => check.run.end()));
    const app = await check.start();
    const open = (path: string): Promise<Page> =>
      new Page(app, "Ana").open(path.startsWith("/served") ? "polling" : "home", { path });
    return { folder, check, app, open };
  };
}
