import { createInterface } from "node:readline";
import type { Lab } from "../../labs/lab.ts";
import { paint, wrap } from "../../terminal/text.ts";
import { leave } from "../process/leave.ts";

/** Asks until it gets a choice. Gives undefined for an empty line, or the end of input. */
export async function askPrediction({ prediction }: Lab): Promise<string | undefined> {
  const { question, choices } = prediction;
  const menu = choices.map((choice, i) => `  ${i + 1}  ${choice}`).join("\n");
  console.log(`${paint("bold", wrap(`Predict: ${question}`))}\n\n${menu}\n`);

  const prompt = `Type a number from 1 to ${choices.length} and press Enter (only Enter skips): `;
  const lines = createInterface({ input: process.stdin, output: process.stdout, prompt });
  lines.on("SIGINT", () => leave(130)).prompt();
  try {
    for await (const line of lines) {
      const typed = line.trim().toLowerCase();
      const choice = choices.find((each, i) => [`${i + 1}`, each.toLowerCase()].includes(typed));
      if (choice || typed === "") return choice;
      lines.prompt();
    }
    return undefined;
  } finally {
    lines.close();
    console.log();
  }
}

export function judgePrediction(predicted: string, outcome: string | undefined): string {
  const said = `You predicted: ${predicted}.`;
  if (outcome === predicted) return `${said} You were right.`;
  const happened = `What happened: ${outcome ?? "none of the choices"}.`;
  return `${said}\n${happened}\nLook at the results again. Can you see why?`;
}
