// Reads a curl command as a shell and curl would, without running it.
import { type ParseArgsConfig, parseArgs, stripVTControlCharacters } from "node:util";

export interface CurlRequest {
  method: string;
  url: URL;
  /** By lower-case name. */
  headers: Record<string, string>;
  body?: string;
}

/** The command cannot be understood, and the message says why. */
export class Unreadable extends Error {}

const PIECE = new RegExp(
  [
    /(?<continued>[\\^`][ \t]*\n)/, // \ in sh, ^ in cmd, ` in PowerShell
    /(?<end>[\n;]|&&)/,
    /(?<space>[^\S\n]+)/,
    /'(?<single>[^']*)'/,
    /"(?<double>(?:\\[\s\S]|[^"\\])*)"/,
    /\\(?<escaped>.)/,
    /(?<open>["'])/,
    /(?<redirect>[|<>])/,
    /(?<curly>[“”‘’])/,
    /(?<plain>[\s\S])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "y",
);
const COMMENT = /#.*|(?<=^|\n)(?:rem\b|::).*/iy;

/** The commands in a script, each as its words. */
function commandsIn(script: string): string[][] {
  const commands: string[][] = [[]];
  let word: string | undefined;
  for (let at = 0; at <= script.length; ) {
    COMMENT.lastIndex = at;
    if (word === undefined && COMMENT.test(script)) at = COMMENT.lastIndex;
    PIECE.lastIndex = at;
    const piece = PIECE.exec(`${script}\n`)?.groups ?? {};
    const { continued, end, space, single, double, escaped, open, redirect, curly, plain } = piece;
    at = PIECE.lastIndex;
    if (open) throw new Unreadable(`The command opens a quote, ${open}, and never closes it.`);
    if (curly || /[[,]\s*[“”]/.test(single ?? double ?? "")) {
      throw new Unreadable(
        "The command has curly quotes. A shell knows only the straight \" and '.",
      );
    }
    if (redirect) {
      throw new Unreadable(
        `The file must hold the curl command alone. Remove ${redirect} and what follows it.`,
      );
    }
    // A shell joins the two lines with nothing between them.
    if (continued?.startsWith("\\\n")) continue;
    if (end || space || continued) {
      if (word !== undefined) commands.at(-1)?.push(word);
      if (end) commands.push([]);
      word = undefined;
      continue;
    }
    word =
      (word ?? "") + (single ?? double?.replace(/\\(["\\$`])|\\\n/g, "$1") ?? escaped ?? plain);
  }
  return commands.filter((words) => words.length > 0);
}

type Option = NonNullable<ParseArgsConfig["options"]>[string];
const flag = (short?: string): Option => ({ type: "boolean", ...(short && { short }) });
const many = (short?: string): Option => ({ ...flag(short), type: "string", multiple: true });
const DATA = ["data", "data-raw", "data-binary", "data-ascii", "json"];
const OPTIONS: Record<string, Option> = {
  ...Object.fromEntries(DATA.map((name) => [name, many()])),
  data: many("d"),
  header: many("H"),
  request: many("X"),
  url: many(),
  // These change what curl shows or how it connects, and not what it asks.
  silent: flag("s"),
  "show-error": flag("S"),
  verbose: flag("v"),
  include: flag("i"),
  location: flag("L"),
  insecure: flag("k"),
  fail: flag("f"),
  "fail-with-body": flag(),
  compressed: flag(),
  "no-progress-meter": flag(),
  "show-headers": flag(),
  ipv4: flag("4"),
  "http1.1": flag(),
  globoff: flag("g"),
  "no-buffer": flag("N"),
  "write-out": many("w"),
  "max-time": many("m"),
  "connect-timeout": many(),
  "user-agent": many("A"),
};

export function parseCurl(script: string): CurlRequest {
  const [words, second] = commandsIn(stripVTControlCharacters(script));
  if (!words)
    throw new Unreadable("The file holds no command. A line that starts with # is a comment.");
  if (second) {
    throw new Unreadable(
      `The file must hold one command, and a second one starts with: ${second[0]}\n` +
        "To continue a command on the next line, end the line with a backslash.",
    );
  }
  if (!/^curl(\.exe)?$/i.test(words[0])) {
    throw new Unreadable(`The command must start with curl. It starts with: ${words[0]}`);
  }
  return requestOf(words.slice(1).filter((word) => word !== "--%"));
}

function requestOf(args: string[]): CurlRequest {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const given = tokens.filter((token) => token.kind === "option");
  for (const { name, rawName, value, inlineValue } of given) {
    if (!Object.hasOwn(OPTIONS, name) || (inlineValue && rawName.startsWith("--"))) {
      const written = inlineValue && rawName.startsWith("--") ? `${rawName}=…` : rawName;
      throw new Unreadable(`This check does not know the option ${written}.`);
    }
    if (OPTIONS[name].type === "string" && value === undefined) {
      throw new Unreadable(`The option ${rawName} needs a value after it.`);
    }
    if (DATA.includes(name) && name !== "data-raw" && value?.startsWith("@")) {
      throw new Unreadable(`This check does not read ${value}. Write the body in the command.`);
    }
  }
  const dashed = args.find((word) => /^[–—][-–—]?[a-z]/i.test(word));
  if (dashed)
    throw new Unreadable(`${dashed} starts with a long dash. An option starts with - or --.`);
  const valuesOf = (...names: string[]): string[] =>
    given.filter(({ name }) => names.includes(name)).flatMap(({ value }) => value ?? []);

  const positionals = tokens.filter((token) => token.kind === "positional");
  const addresses = [...positionals.map(({ value }) => value), ...valuesOf("url")];
  const address = addresses[0]?.replace(/^(?!\w+:\/\/)/, "http://").replace(/\$\{?PORT\}?/, "3000");
  if (addresses.length !== 1 || !URL.canParse(address)) {
    const found = addresses.length > 0 ? `It has: ${addresses.join("  ")}` : "It has none.";
    const why = addresses.length > 1 ? "\nA value with a space in it needs quotes around it." : "";
    throw new Unreadable(`The command must have one address. ${found}${why}`);
  }

  const isJson = valuesOf("json").length > 0;
  const data = valuesOf(...DATA);
  const body = data.length > 0 ? data.join(isJson ? "" : "&") : undefined;
  const type = isJson ? "application/json" : "application/x-www-form-urlencoded";
  const own: Record<string, string> = {};
  for (const line of valuesOf("header")) {
    if (!line.includes(":")) {
      throw new Unreadable(`A header is written "Name: value". curl does not send: ${line}`);
    }
    // An empty value removes curl's own header of that name.
    const [, name, value] = /^([\w-]+):\s*(.*?)\s*$/.exec(line) ?? [];
    if (/[^ -~]/.test(value ?? "")) throw new Unreadable(`The value of ${name} must be ASCII.`);
    if (name) own[name.toLowerCase()] ??= value;
  }
  const all = Object.entries({ ...(body !== undefined && { "content-type": type }), ...own });
  const method = valuesOf("request").at(-1) ?? (body === undefined ? "GET" : "POST");
  if (!/^[A-Z]+$/.test(method))
    throw new Unreadable(`A method is written in capitals, not as ${method}.`);
  const headers = Object.fromEntries(all.filter(([, value]) => value !== ""));
  return { method, url: new URL(address), headers, body };
}
