// The checks write a curl command for sh. This rewrites it for the shell that the learner has.
import { commandsIn, SHELLS, type Shell } from "../../checker/shell-words.ts";

/** npm stands between us and the shell, so only the variables that it leaves can tell. */
export function shellInUse(env = process.env, platform: string = process.platform): Shell {
  const { WORKBOOK_SHELL = "", MSYSTEM, PSModulePath = "" } = env;
  if (Object.hasOwn(SHELLS, WORKBOOK_SHELL)) return WORKBOOK_SHELL as Shell;
  if (MSYSTEM) return "sh";
  // Windows sets this list for every program, and each PowerShell adds a folder of the user's.
  const folders = PSModulePath.split(";").filter((each) => !/Program Files|system32/i.test(each));
  if (folders.some((each) => /[\\/]PowerShell[\\/]Modules/i.test(each))) return "pwsh";
  if (platform !== "win32") return "sh";
  return folders.some((each) => /\\WindowsPowerShell\\/i.test(each)) ? "powershell" : "cmd";
}

/** Any text but a curl command stays as it is. */
export function forOwnShell(text: string): string {
  const shell = shellInUse();
  if (shell === "sh" || !text.startsWith("curl ")) return text;
  return `${commandFor(shell, text)}\n(written for ${SHELLS[shell]})`;
}

const PLAIN = /^(-{0,2}[a-z]+|http:[\w:/.-]+)$/i;

export function commandFor(shell: Shell, command: string): string {
  if (shell === "sh") return command;
  const quote = shell === "pwsh" ? quoteForPowerShell : quoteForWindows;
  const words = commandsIn(command, "sh")[0].map((word) => (PLAIN.test(word) ? word : quote(word)));
  // Each stays on one line, since no line can be continued after `--%`. There, `curl` alone is
  // another command.
  if (shell === "powershell") words[0] = "curl.exe --%";
  return words.join(" ");
}

/** PowerShell takes curly quotes for straight ones. */
const quoteForPowerShell = (word: string): string => `'${word.replace(/['‘’]/g, "$&$&")}'`;

/**
 * The shell takes `\"` for the end of the quotes, where the program does not. So a mark that means
 * something to the shell gets quotes of its own there. Neither shell can pass on a line break.
 */
function quoteForWindows(word: string): string {
  let isQuoted = true;
  const escaped = word
    .replace(/\r?\n/g, " ")
    .replace(/(\\*)("|[&|<>^][&|<>^\\]*(?<!\\)|$)/g, (text, slashes: string, mark: string) => {
      const doubled = slashes + slashes;
      if (mark === '"') isQuoted = !isQuoted;
      if (mark === '"' || mark === "") return mark ? `${doubled}\\"` : doubled;
      return isQuoted ? text : `${doubled}"${mark}"`;
    });
  return `"${escaped}"`;
}
