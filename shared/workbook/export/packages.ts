// An export's packages and its lockfile. Both are cut from lockfiles that are here already, so
// they need no network, and have the versions that the checks ran with.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../checker/paths.ts";
import { nearestManifest } from "../../checker/subject/manifest.ts";
import { readJson } from "../set-up/release.js";
import type { Use } from "./gather.ts";

type Ranges = Record<string, string>;

interface Locked {
  version?: string;
  resolved?: string;
  dependencies?: Ranges;
  devDependencies?: Ranges;
  optionalDependencies?: Ranges;
  peerDependencies?: Ranges;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
}
/** By where npm puts each, such as `node_modules/websocket/node_modules/debug`. */
type Tree = Record<string, Locked>;

export interface Packages {
  dependencies: Ranges;
  devDependencies: Ranges;
  tree: Tree;
  /** Imported, and in no lockfile. */
  unknown: string[];
}

const placeOf = (name: string): string => `node_modules/${name}`;

function treeIn(folder: string): Tree {
  const file = join(folder, "package-lock.json");
  return (existsSync(file) && readJson(file).packages) || {};
}

export function packagesFor(uses: Use[]): Packages {
  const ours = treeIn(ROOT);
  const tree = { ...ours };
  const ranges: Ranges = {};

  /** A step with a package.json of its own has its own versions. Each keeps its needs inside it. */
  function add(name: string, file: string): boolean {
    const { folder = ROOT } = nearestManifest(file);
    const own = folder === ROOT ? {} : treeIn(folder);
    const top = placeOf(name);
    const source = own[top] ? own : ours;
    if (ranges[name] || !source[top]) return Boolean(ranges[name]);
    for (const place of source === own ? reach(own, [name], true) : []) {
      tree[`${place}/`.startsWith(`${top}/`) ? place : `${top}/${place}`] = own[place];
    }
    const { dependencies, devDependencies, optionalDependencies } = source[""];
    const declared = { ...devDependencies, ...optionalDependencies, ...dependencies };
    ranges[name] = declared[name] ?? `^${source[top].version}`;
    return true;
  }

  const unknown = new Set<string>();
  for (const { name, file, need } of uses) {
    const hasTypes = add(`@types/${name.replace(/^@(.+)\//, "$1__")}`, file);
    if (!(need === "type" && hasTypes) && !add(name, file)) unknown.add(name);
  }

  const all = Object.keys(ranges).sort();
  const forRun = all.filter((name) => uses.some((use) => use.name === name && use.need === "run"));
  const [run, required] = [reach(tree, forRun, true), reach(tree, all, false)];
  const requiredForRun = reach(tree, forRun, false);
  const locked = [...reach(tree, all, true)].sort().map((place): [string, Locked] => {
    const [dev, optional] = [!run.has(place), !required.has(place)];
    const devOptional = !dev && !optional && !requiredForRun.has(place);
    // A registry's address is left to whoever installs. That of a git repository must stay.
    const resolved = tree[place].resolved?.replace(/.*\/-\/.*\.tgz$/, "");
    const fields = Object.entries({ ...tree[place], resolved, dev, optional, devOptional });
    return [place, Object.fromEntries(fields.filter(([, value]) => value))];
  });
  const listOf = (names: string[]) => Object.fromEntries(names.map((name) => [name, ranges[name]]));
  return {
    dependencies: listOf(forRun),
    devDependencies: listOf(all.filter((name) => !forRun.includes(name))),
    tree: Object.fromEntries(locked),
    unknown: [...unknown],
  };
}

/** The places of these packages, and of all that they need. */
function reach(tree: Tree, names: string[], withOptional: boolean): Set<string> {
  const places = new Set(names.map(placeOf));
  for (const place of places) {
    const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta } =
      tree[place];
    const needs = [
      ...Object.keys({ ...dependencies, ...(withOptional && optionalDependencies) }),
      ...Object.keys({ ...peerDependencies }).filter((n) => !peerDependenciesMeta?.[n]?.optional),
    ];
    for (const name of needs) {
      const nearest = foldersAround(place).find((folder) => tree[folder + placeOf(name)]);
      if (nearest !== undefined) places.add(nearest + placeOf(name));
    }
  }
  return places;
}

/** Where Node looks for a package's needs: inside it, and then in each package around it. */
function foldersAround(place: string): string[] {
  const parts = `${place}/`.split(/(?<=\/)(?=node_modules\/)/);
  return [...parts.map((_, i) => parts.slice(0, parts.length - i).join("")), ""];
}
