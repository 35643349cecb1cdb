import { type Check, fail } from "../kit.ts";
import { type Answer, Endpoint, FORM, JSON_TYPE, type Parser, type Route } from "./endpoint.ts";
import { ofNoReply } from "./first-request-causes.ts";

const TYPES: Record<Parser, string[]> = {
  "hand-written": [FORM, JSON_TYPE, "text/plain"],
  "express.json": [JSON_TYPE],
};

/** `usual` is the route's answer to the usual request, if that succeeds. */
interface Found {
  route: Route;
  usual?: Answer;
}

/** Makes a step's checks of scenarios that are about the learner's route. */
export const onEndpoint =
  (parser: Parser) => (scenario: (endpoint: Endpoint) => Promise<void>) => (check: Check) =>
    findEndpoint(check, parser).then(scenario);

/** The learner's route, wherever it is, so that a wrong address fails only one check. */
async function findEndpoint(check: Check, parser: Parser): Promise<Endpoint> {
  const { route, usual } = await check.once(findRoute, parser);
  const endpoint = new Endpoint(check, route);
  if (usual) endpoint.remember({}, usual);
  return endpoint;
}

/** Looks for an address and a content type that get a success. Fails if not even a reply comes. */
async function findRoute(check: Check, parser: Parser): Promise<Found> {
  const first: Route = { parser, path: "/", type: TYPES[parser][0] };
  const endpoint = await new Endpoint(check, first).start();
  const { postRoutes, mountPaths } = await endpoint.app.server.observe();
  const paths = ["", ...mountPaths].flatMap((mount) =>
    ["/", ...postRoutes].map((route) => `${mount}/${route}`.replace(/\/+/g, "/")),
  );
  const usable = [...new Set(paths.filter((path) => /^[\w/.~-]+$/.test(path)))];
  const routes = usable.flatMap((path) => TYPES[parser].map((type) => ({ parser, path, type })));
  let succeeded: Found | undefined;
  for (const route of routes) {
    const outcome = await endpoint.attempt(route).catch(() => undefined);
    if (outcome?.status === "fulfilled" && outcome.value.ok) {
      const found = { route, usual: await endpoint.traced(outcome.value) };
      if (found.usual.text.includes("Bees")) return found;
      succeeded ??= found;
    }
    const kind = endpoint.app.server.process?.exit?.kind;
    // The engine reports a process that has ended, in place of this finding.
    if (kind === "stuck" || kind === "frozen") fail({ mistake: "never-replies" });
    await endpoint.start();
  }
  if (succeeded) return succeeded;

  const path = usable.find((path) => postRoutes.some((each) => path.endsWith(each))) ?? "/";
  if (!(await endpoint.attempt({ path }))) fail(await ofNoReply(endpoint));
  return { route: { ...first, path } };
}
