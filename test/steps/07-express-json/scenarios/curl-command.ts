// Reads a curl command as a shell and curl would, without running it.
import { type ParseArgsConfig, parseArgs, stripVTControlCharacters } from "node:util";
import { commandsIn, type Shell, Unreadable } from "../../../../shared/checker/shell-words.ts";

export interface CurlRequest {
  method: string;
  url: URL;
  /** By lower-case name. */
  headers: Record<string, string>;
  body?: string;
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

/** What gives away the shell that a command was written for. */
const MARKS: [Shell, RegExp][] = [
  ["powershell", /\s--%\s/],
  ["cmd", /\^$/m],
  ["pwsh", /`$/m],
  ["sh", /\\$|^curl\s/m],
  ["pwsh", /^curl\.exe\s/im],
];

/**
 * A file does not say which shell it is pasted into. So a command counts in any shell from which it
 * sends an array. If there is none, it is read by the shell that it looks written for.
 */
export function parseCurl(file: string): { shell: Shell; request: CurlRequest } {
  // The learner pastes the command alone, so a comment line of any shell may stand beside it.
  const script = stripVTControlCharacters(file).replace(/^[ \t]*(#|rem\b|::).*/gim, "");
  const [, stray] = /\s([\\`^])[ \t]/.exec(script) ?? [];
  if (stray) {
    throw new Unreadable(
      `A space follows ${stray}. That character continues a command only if it is the last one on the line.`,
    );
  }
  const [likeliest] = MARKS.find(([, mark]) => mark.test(script)) ?? ["sh"];
  for (const shell of [likeliest, "sh", "pwsh", "powershell", "cmd"] as const) {
    try {
      const request = readAs(shell, script);
      if (Array.isArray(JSON.parse(request.body ?? ""))) return { shell, request };
    } catch (error) {
      if (!(error instanceof Unreadable || error instanceof SyntaxError)) throw error;
    }
  }
  return { shell: likeliest, request: readAs(likeliest, script) };
}

function readAs(shell: Shell, script: string): CurlRequest {
  const [words, second] = commandsIn(script, shell);
  if (!words)
    throw new Unreadable("The file contains no command. A line that starts with # is a comment.");
  if (words.some((word) => /^[“‘]|[[,]\s*[“”]/.test(word))) {
    throw new Unreadable("The command has curly quotes. Write the straight \" and '.");
  }
  if (second) {
    const cure = /^curl/i.test(second[0])
      ? "Delete the one that you do not need."
      : "Put the whole command on one line. That works in every shell.";
    throw new Unreadable(
      `The file must contain one command, and a second one starts with: ${second[0]}\n${cure}`,
    );
  }
  if (!/^curl(\.exe)?$/i.test(words[0])) {
    throw new Unreadable(`The command must start with curl. It starts with: ${words[0]}`);
  }
  if (shell === "powershell" && !/\.exe$/i.test(words[0])) {
    throw new Unreadable("In Windows PowerShell, curl is another command. Write curl.exe.");
  }
  if (shell !== "sh" && words.some((word) => /^'/.test(word))) {
    throw new Unreadable(`In cmd, and after --%, only " is a quote. ' is not.`);
  }
  return requestOf(words.slice(1));
}

function whyTwo(addresses: string[]): string {
  return addresses.some((each) => each.includes("\\"))
    ? 'In PowerShell, \\" ends the quotes. Write the body as step 6 shows it for your shell.'
    : "A value with a space in it needs quotes around it, and an option needs a space before it.";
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
    const why = addresses.length > 1 ? `\n${whyTwo(addresses)}` : "";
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
