import { Cannot } from "../../checker/cannot.ts";
import { findStep } from "../../checker/steps.ts";
import { table, titled } from "../../labs/charts.ts";
import { type Lab, labNames, loadLab } from "../../labs/lab.ts";
import { paint, wrap } from "../../terminal/text.ts";
import { hasKeys } from "../serve/keys.ts";
import { askPrediction, judgePrediction } from "../show/prediction.ts";
import { parseAnswers } from "../work/answers.ts";
import { starterOf } from "../work/starters.ts";

interface Question {
  step: number;
  question: number;
  text: string;
}

export default async function lab(name: string | undefined, { json }: { json?: boolean }) {
  if (name === undefined) return listLabs(json);
  const chosen = await loadLab(name);
  const reason = chosen.whyNotHere?.();
  if (reason) throw new Cannot(reason);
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
  parts.push(titled("It helps you answer", showQuestions(feeds)));
  console.log(parts.join("\n\n"));
}

/** The questions that a lab feeds, in the starter's own words. */
export function questionsOf({ feeds }: Lab): Question[] {
  return feeds.map(({ step, question }) => {
    const asked = parseAnswers(starterOf(findStep(step))["ANSWERS.md"], "");
    const text = asked.find(({ number }) => number === question)?.question;
    if (!text) throw new Error(`Step ${step} has no question ${question}.`);
    return { step, question, text };
  });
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
