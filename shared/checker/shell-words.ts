// Splits a command into the words that a program gets, as each shell would. Nothing is run.

export const SHELLS = {
  sh: "bash",
  pwsh: "PowerShell 7",
  powershell: "Windows PowerShell 5.1",
  cmd: "cmd",
} as const;

/** By the name of its program. */
export type Shell = keyof typeof SHELLS;

/** The command cannot be understood, and the message says why. */
export class Unreadable extends Error {}

interface Grammar {
  continued: RegExp;
  end: RegExp;
  comment?: RegExp;
  /** A stretch of a word that has quotes or an escape, and its value. */
  quoted: RegExp;
  unquote(text: string): string;
  open?: RegExp;
  /** PowerShell passes on the rest of the line as it is. */
  stop?: RegExp;
}

const SH: Grammar = {
  continued: /\\\n/,
  end: /[\n;]|&&?/,
  comment: /#.*/,
  quoted: /'[^']*'|"(?:\\[\s\S]|[^"\\])*"|\\./,
  unquote(text) {
    if (text[0] === "\\") return text[1];
    const inside = text.slice(1, -1);
    return text[0] === "'" ? inside : inside.replace(/\\(["\\$`])|\\\n/g, "$1");
  },
  open: /["']/,
};

const POWERSHELL: Grammar = {
  ...SH,
  continued: /`\n/,
  quoted: /'(?:''|[^'])*'|"(?:`[\s\S]|""|[^"`])*"|`./,
  unquote(text) {
    if (text[0] === "`") return text[1];
    const inside = text.slice(1, -1);
    return text[0] === "'"
      ? inside.replace(/['‘’](['‘’])/g, "$1")
      : inside.replace(/[`"]([\s\S])/g, "$1");
  },
  stop: /--%(?=\s)(?:"[^"\n]*"?|[^"\n|])*/,
};

/** cmd leaves the quotes in. The program reads them itself. */
const CMD: Grammar = {
  continued: /\^\n/,
  end: /\n|&&?/,
  quoted: /"[^"\n]*"?|\^./,
  unquote: (text) => text.replace(/^\^/, ""),
};

const GRAMMARS = { sh: SH, pwsh: POWERSHELL, powershell: POWERSHELL, cmd: CMD };

/** A word, and the spaces before it. `isRaw` marks what stands after `--%`. */
interface Word {
  before: string;
  text: string;
  isRaw?: boolean;
}

/** The commands in a script, each as its words. */
export function commandsIn(script: string, shell: Shell): string[][] {
  const commands = split(`${script}\n`, GRAMMARS[shell]).filter((words) => words.length > 0);
  return commands.map((words) => {
    if (shell === "cmd") return windowsWords(words.map((w) => w.before + w.text).join(""));
    if (shell === "powershell") return windowsWords(words.map(asOldPowerShellPasses).join(" "));
    return words.flatMap(({ text, isRaw }) => (isRaw ? (text.match(/\S+/g) ?? []) : text));
  });
}

function split(script: string, grammar: Grammar): Word[][] {
  const commands: Word[][] = [[]];
  let [at, before] = [0, ""];
  let word: Word | undefined;
  const take = (pattern?: RegExp): string | undefined => {
    const sticky = pattern && Object.assign(new RegExp(pattern, "y"), { lastIndex: at });
    const [text] = sticky?.exec(script) ?? [];
    at += text?.length ?? 0;
    return text;
  };
  const begin = (text = ""): Word => {
    const begun = { before, text };
    commands.at(-1)?.push(begun);
    before = "";
    return begun;
  };

  while (at < script.length) {
    if ((!word && take(grammar.comment)) || take(grammar.continued)) continue;
    const [raw, space] = [word ? undefined : take(grammar.stop), take(/[^\S\n]+/)];
    if (raw) begin(raw.slice("--%".length)).isRaw = true;
    before += space ?? "";
    const isEnd = take(grammar.end);
    if (isEnd) commands.push([]);
    if (raw || space || isEnd) {
      word = undefined;
      continue;
    }
    const quoted = take(grammar.quoted);
    const [open, redirect] = quoted ? [] : [take(grammar.open), take(/[|<>]/)];
    if (open) throw new Unreadable(`The command opens a quote, ${open}, and never closes it.`);
    if (redirect) {
      throw new Unreadable(
        `The file must hold the curl command alone. Remove ${redirect} and what follows it.`,
      );
    }
    // In PowerShell, a word that begins with a quote ends where that quote does.
    const isWhole: boolean = grammar === POWERSHELL && !word && /^["']/.test(quoted ?? "");
    word ??= begin();
    word.text += quoted ? grammar.unquote(quoted) : take(/./s);
    if (isWhole) word = undefined;
  }
  return commands;
}

/** It puts quotes around a word that has a space outside quotes, and escapes nothing. */
function asOldPowerShellPasses({ text, isRaw }: Word): string {
  return !isRaw && /\s/.test(text.replace(/"[^"]*"?/g, "")) ? `"${text}"` : text;
}

/** On Windows a program gets one line, and splits it by these rules. */
function windowsWords(line: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let isQuoted = false;
  const pieces = /(\\*)("{1,2})|[\s\S]/g;
  for (let piece = pieces.exec(`${line} `); piece; piece = pieces.exec(`${line} `)) {
    const [text, slashes, quotes] = piece;
    if (quotes) {
      const isEscaped = slashes.length % 2 === 1;
      const isDoubled: boolean = !isEscaped && isQuoted && quotes.length === 2;
      if (!isDoubled) pieces.lastIndex -= quotes.length - 1;
      word = (word ?? "") + "\\".repeat(slashes.length / 2) + (isEscaped || isDoubled ? '"' : "");
      if (!isEscaped && !isDoubled) isQuoted = !isQuoted;
    } else if (pieces.lastIndex > line.length || (!isQuoted && /\s/.test(text))) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else word = (word ?? "") + text;
  }
  return words;
}
