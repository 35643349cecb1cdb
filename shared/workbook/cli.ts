import { Command, CommanderError } from "commander";
import { Cannot } from "../checker/cannot.ts";
import { harmless, wrap } from "../terminal/text.ts";
import { leave } from "./process/leave.ts";
import { explainProblem, printProblem } from "./set-up/problems.js";

const program = new Command("chat-workbook").exitOverride().showHelpAfterError();
let exitCode = 0;

/** Each command is a file in `commands/`, loaded only when it is used. It may give an exit code. */
function command(usage: string, description: string): Command {
  const added = program.command(usage).description(description);
  return added.action(async (...args) => {
    const { default: run } = await import(`./commands/${added.name()}.ts`);
    exitCode = (await run(...args)) ?? 0;
  });
}

command("step [N] [solution]", "serve a step, and check it on every save");
command("test [N] [solution|PATH...]", "check a step once, or the workbook itself").option(
  "--json",
  "print the result as JSON",
);
const another = (file: string, earlier: string[] = []): string[] => [...earlier, file];
command("review [PATH...]", "judge a chat of any shape, in its own folder")
  .option("--json", "print the result as JSON")
  .option("--markdown", "print a review to paste into a pull request")
  .option("--server <FILE>", "a server of the app, as often as needed", another)
  .option("--page <FILE>", "a page of the app, as often as needed", another);
command("my-tests [N]", "run the tests that you wrote for a step");
command("hint [N] [PATH]", "give the next hint for the first failing check");
command("answers [N]", "predict some cases, and check your written answers");
command("compare [N]", "show your files beside the solution's");
command("progress", "list every step, and how far you are").option("--json", "print it as JSON");
command("reset [N]", "back up a step, and make it the starter again");
command("carry [N]", "start a step from your own code of the step before");
command("report", "write one page about all your work, for a reviewer");
command("export [N] [DIR]", "make a project of your own from part one, or from one step");
command("lab [NAME]", "run an experiment, or list them").option("--json", "print it as JSON");

try {
  await program.parseAsync();
} catch (error) {
  exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  if (error instanceof Cannot) printProblem(error, wrap(harmless(error.message)));
  else if (!(error instanceof CommanderError)) printProblem(explainProblem(error) ?? error);
  // Commander has already shown its own.
  else if (exitCode !== 0) printProblem(error, "");
}
await leave(exitCode);
