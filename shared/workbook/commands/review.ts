import { Cannot } from "../../checker/cannot.ts";
import { harmless, wrap } from "../../terminal/text.ts";
import type { Checker } from "../check/checker.ts";
import { lanesHere } from "../check/checker-pool.ts";
import { judgeEach } from "../check/each-program.ts";
import {
  appFolder,
  exitCodeOf,
  type ReviewedApp,
  type Settled,
  settledFiles,
} from "../review/app.ts";
import { reviewAsJson } from "../show/review/json.ts";
import { reviewAsMarkdown, reviewsAsMarkdown } from "../show/review/markdown.ts";
import { reviewTable, showTableSummary } from "../show/review/table.ts";
import { showReview } from "../show/review/text.ts";

interface Options extends Settled {
  json?: boolean;
  markdown?: boolean;
}

export default async function review(paths: string[], options: Options): Promise<number> {
  refuseWrongCall(paths, options);
  const { json, markdown } = options;
  const table = paths.length > 1 && !json && !markdown ? reviewTable(paths) : undefined;
  if (table) console.log(table.heading);
  const apps = await judgeEach(paths, {
    judge: (path, checker) => reviewOf(path, options, checker, paths.length > 1 ? 1 : lanesHere()),
    failed: (path, error) => {
      return { path, folder: "", found: { servers: [], pages: [] }, notes: [], error };
    },
    onResult: (app) => table && console.log(table.row(app)),
  });

  const [first] = apps;
  if (json) console.log(JSON.stringify(apps.map(reviewAsJson), null, 2));
  else if (table) console.log(`\n${showTableSummary(apps)}`);
  else if (apps.length > 1) console.log(reviewsAsMarkdown(apps));
  else if (!first.folder) console.error(wrap(harmless(`${first.error}`)));
  else console.log((markdown ? reviewAsMarkdown : showReview)(first));
  return exitCodeOf(apps);
}

async function reviewOf(
  path: string,
  settled: Settled,
  checker: Checker,
  lanes: number,
): Promise<ReviewedApp> {
  const folder = appFolder(path);
  const options = { ...settledFiles(folder, settled), lanes };
  return { ...(await checker.review(folder, options)), path, folder };
}

function refuseWrongCall(paths: string[], { json, markdown, server, page }: Options): void {
  const kept = flagKeptByNpm();
  if (kept) {
    const value = kept === "server" || kept === "page" ? " FILE" : "";
    throw new Cannot(
      `npm kept --${kept} for itself. Put -- before the path, as in:\n\n` +
        `  npm run -s review -- PATH --${kept}${value}`,
    );
  }
  if (paths.length === 0) {
    throw new Cannot("Give the folder of an app, as in: npm run review ../my-chat");
  }
  if (json && markdown) throw new Cannot("Give --json or --markdown, and not both.");
  if (paths.length > 1 && (server || page)) {
    throw new Cannot(`--${server ? "server" : "page"} names a file of one app, so give one path.`);
  }
}

/** npm takes a flag that comes with no `--` as a setting of its own, and leaves only this trace. */
function flagKeptByNpm(): string | undefined {
  const { env } = process;
  if (env.npm_lifecycle_event !== "review") return undefined;
  return ["server", "page", "markdown", "json"].find(
    (flag) => env[`npm_config_${flag}`] && env[`npm_config_${flag}`] !== "false",
  );
}
