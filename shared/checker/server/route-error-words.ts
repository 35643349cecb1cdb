import type { Program } from "../process/program.ts";
import {
  type Place,
  type Places,
  showBuildError,
  showPlace,
  showThrown,
} from "../subject/places.ts";
import { serverImportInPages } from "./page-imports.ts";
import type { RouteError } from "./route-errors.ts";

/** Says where a page imports server code, if one does. */
export async function importedByPage(program: Program): Promise<string | undefined> {
  const place = await serverImportInPages(program);
  return place && `The page imports code that is for the server.\n${showPlace(place)}`;
}

/** A stack as far as Express's router. Beyond that is only an earlier middleware's `next()`. */
export const withinHandler = (stack: string): string =>
  stack.split(/node_modules[\\/](?:express(?:-?4)?[\\/]lib[\\/])?router[\\/]/)[0];

/** What a handler threw, with its line. A page that cannot be built has a `mistake`. */
export async function describeRouteError(
  { message, stack, buildErrors }: RouteError,
  { program, places, folder }: { program: Program; places: Places; folder: string },
): Promise<{ text: string; mistake?: string; place?: Place }> {
  if (buildErrors?.[0]?.location) {
    const isImport = buildErrors[0].text.startsWith("Could not resolve");
    const imported = isImport && (await importedByPage(program));
    if (imported) return { text: imported, mistake: "page-imports-server" };
    return { text: showBuildError(buildErrors, folder), mistake: "does-not-compile" };
  }
  const place = places.inStack(withinHandler(stack));
  return { text: showThrown(message, place), place };
}
