import { findStep } from "../../checker/steps.ts";
import { table, titled } from "../../labs/charts.ts";
import { labNames, loadLab, type Question, questionsOf } from "../../labs/lab.ts";
import { askPrediction, judgePrediction } from "../../labs/prediction.ts";
import { hasKeys } from "../serve/keys.ts";
import { paint, wrap } from "../show/terminal.ts";

export default async function lab(name: string | undefined, { json }: { json?: boolean }) {
  if (name === undefined) return listLabs(json);
  const chosen = await loadLab(name);
  const feeds = questionsOf(chosen);
  if (json) {
    const report = { name, result: await chosen.run(), method: chosen.method, feeds };
    return console.log(JSON.stringify(report, null, 2));
  }

  console.log(`${paint("bold", `Lab: ${name}`)}\n\n${wrap(chosen.setting)}\n`);
  const predicted = hasKeys() ? await askPrediction(chosen) : undefined;
  if (hasKeys()) console.log("Running the experiment…\n");
  const result = await chosen.run();
  const parts = [...chosen.show(result), section("How this was measured", chosen.method)];
  if (predicted) {
    const verdict = judgePrediction(predicted, chosen.prediction.outcome(result));
    parts.push(section("Your prediction", verdict));
  }
  parts.push(titled("Now answer", showQuestions(feeds)));
  console.log(parts.join("\n\n"));
}

function section(title: string, text: string): string {
  return `${paint("bold", title)}\n${wrap(text, 2)}`;
}

function showQuestions(feeds: Question[]): string {
  const lines = feeds.flatMap(({ step, question, text }, i) => [
    ...(step === feeds[i - 1]?.step ? [] : [`In steps/${findStep(step).name}/ANSWERS.md:`]),
    `  ${question}. ${wrap(text, 7).trimStart().replaceAll("\n  ", "\n")}`,
  ]);
  return lines.join("\n");
}

async function listLabs(json?: boolean): Promise<void> {
  const labs: { name: string; summary: string; feeds: Question[] }[] = [];
  for (const name of labNames()) {
    const found = await loadLab(name);
    labs.push({ name, summary: found.summary, feeds: questionsOf(found) });
  }
  labs.sort(({ feeds: [a] }, { feeds: [b] }) => a.step - b.step || a.question - b.question);
  if (json) return console.log(JSON.stringify(labs, null, 2));

  const rows = labs.flatMap(({ name, summary, feeds }) => {
    const steps = [...new Set(feeds.map(({ step }) => `step ${step}`))].join(" and ");
    return [
      [name, summary],
      ["", paint("dim", `For ${steps}`)],
    ];
  });
  const title = "A lab is an experiment to run before you write your answers.\n";
  console.log(`${titled(title, table(rows))}\n\nTo run one: npm run lab ${labs[0].name}`);
}
