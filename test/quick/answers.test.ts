import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { decodeText, readText } from "../../shared/chat/text-file.ts";
import { allSteps, findStep } from "../../shared/checker/steps.ts";
import { missingQuestions, parseAnswers, readAnswers } from "../../shared/workbook/work/answers.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";
import { scratchFolder } from "../support/programs.ts";
import { SAVED_AS } from "../support/saved-as.ts";

const PROMPT = "<!-- Write your answer below this line. -->";
const FIRST = "## 1. Why did it fail?";
const SECOND = "## 2. What does `express.json` check?";
const file = (one = "", two = "", heading = SECOND): string =>
  `# Answers\n\nKeep the headings.\n\n${FIRST}\n\n${PROMPT}\n${one}\n${heading}\n\n${PROMPT}\n${two}\n`;
const parse = (written: string) => parseAnswers(file(), written);
const texts = (written: string) => parse(written).map((each) => (each.missing ? null : each.text));

test.for(SAVED_AS)("answers are the same when saved with %s", ([, save]) => {
  const answer = "Zoë's café, twice.\n\n- one\n- two";
  expect(texts(decodeText(save(file(answer))))).toEqual([answer, ""]);
  expect(texts(decodeText(save(file())))).toEqual(["", ""]);
});

test.for([
  ["Windows-1252", Buffer.from("Zoë knows.", "latin1"), /^Zo\uFFFD knows.\n\n.*Save it as UTF-8/],
  ["Windows-1251", Buffer.from([0xe4, 0xe0]), /^\uFFFD+\n\n.*Save it as UTF-8/],
  ["UTF-8", Buffer.from("I saw \uFFFD."), /^I saw \uFFFD.$/],
])("an answer in %s counts, and names the cause of any lost letter", ([, bytes, shown]) => {
  const [step, folder] = [findStep(1), scratchFolder()];
  const [before, ...after] = starterOf(step)["ANSWERS.md"].split(PROMPT);
  const parts = [`${before}${PROMPT}\n`, bytes, after.join(PROMPT)];
  writeFileSync(join(folder, "ANSWERS.md"), Buffer.concat(parts.map((part) => Buffer.from(part))));
  const [first, ...rest] = readAnswers(step, folder);

  expect(first.text).toMatch(shown);
  expect(rest.filter(({ text, missing }) => text || missing)).toEqual([]);
});

test.for([
  "## 2. WHAT DOES `EXPRESS.JSON` CHECK?",
  "##2.what  does express.json\u00a0check ?",
  "# 2. What does `express.json` check?",
  "  #### 2) What does `express.json` check? ####",
  "**2. What does `express.json` check?**",
  "2. What does `express.json` check?\n---",
  "## What does `express.json` check",
  "## 2\\. What does\n`express.json` check?",
  "### Question 2: What does `express.json` check?",
  "### 2. What is checked?",
  "## 2. The checks",
  "### Question 2",
  `\x1b[32m${SECOND}\x1b[0m`,
])("a heading is found as %j", (heading) => {
  expect(texts(file("One.", "Two.", heading))).toEqual(["One.", "Two."]);
  expect(texts(file("", "", heading))).toEqual(["", ""]);
});

test.for([
  ["in another script", "富陡担嫉"],
  ["with headings of its own", "### 2. Second reason\nText."],
  ["that asks the next question", "What does `express.json` check? The type."],
  ["with a comment that is never closed", "HTML comments start with <!-- and go on."],
  ["with a comment in a code block", "```html\n<!-- the list -->\n\n<ol>\n```"],
  ["with a comment between tildes", "~~~\n<!-- the list -->\n~~~"],
  ["with a comment in indented code", "So:\n\n    <ol>\n    <!-- the list -->"],
  ["with comments in inline code", "Use `<!-- a -->` or ``<!-- ` -->``."],
  ["with a comment's two ends in inline code", "From `<!--` to `-->`."],
  ["with a code block that is never closed", "```\n<!-- the list -->"],
  ["with a long rule", `Above.\n${"-".repeat(50_000)}\nBelow.`],
])("an answer %s is kept whole", ([, answer]) => {
  expect(texts(file(answer, "Two."))).toEqual([answer, "Two."]);
});

test.for(["```\ncode\n```", "```\nnever closed", "One ` tick", "`a` and ```b```"])(
  "a comment outside code is still no answer after %j",
  (code) => expect(texts(file(code, "<!-- `later` -->"))).toEqual([code, ""]),
);

test("an answer may stand on the heading's line, or above the prompt", () => {
  expect(texts(`${FIRST} The type.\n${SECOND}\nSize.\n${PROMPT}`)).toEqual(["The type.", "Size."]);
});

test.for(["...", "TODO", "<!-- later -->", "Write your answer below this line. -->"])(
  "%j is no answer",
  (text) => expect(texts(file(text, text))).toEqual(["", ""]),
);

test("a deleted question is named, and its text does not answer the one before", () => {
  const answers = parse(file("", "Two.", ""));
  expect(answers).toMatchObject([{ text: "", missing: false }, { missing: true }]);
  expect(missingQuestions(answers)).toEqual([
    `Question 2 is missing from ANSWERS.md. Put this line back:\n${SECOND}`,
  ]);
  expect(texts("")).toEqual([null, null]);
});

test("the file is found whatever the case of its name", () => {
  const [step, folder] = [findStep(1), scratchFolder()];
  expect(readAnswers(step, folder).map(({ missing }) => missing)).not.toContain(false);
  writeFileSync(join(folder, "answers.MD"), `${starterOf(step)["ANSWERS.md"]}Mine.`);
  expect(readAnswers(step, folder).at(-1).text).toBe("Mine.");
});

test.for(allSteps())(
  "$name has questions, unanswered at first and worked in its solution",
  (step) => {
    const starter = starterOf(step)["ANSWERS.md"];
    const untouched = parseAnswers(starter, starter);
    expect(untouched).not.toHaveLength(0);
    expect(untouched.filter(({ text, missing }) => text || missing)).toEqual([]);
    expect(readAnswers(step, step.solution).filter(({ text }) => !text)).toEqual([]);
  },
);

const FIRST_RELEASE = readText(new URL("../fixtures/first-answers.md", import.meta.url));

test.for(FIRST_RELEASE.split(/^(?=# Step )/m).map((released, at) => [at + 1, released] as const))(
  "step %i's answers of the first release still count, whatever the starter says around them",
  ([number, released]) => {
    const wanted = released.match(/(?<=^## )\d+/gm).map((question) => `So ${question}.`);
    const written = released.replace(/^## (\d+)[\s\S]*?-->/gm, "$&\nSo $1.");
    const starter = starterOf(findStep(number))["ANSWERS.md"];
    const reworded = starter
      .replace(/\n[\s\S]*?(?=\n## 1\.)/, "\n\nAnother introduction.\n")
      .replace(/^## .*/gm, "$&\n\n<!-- Before you code. -->");
    for (const each of [starter, reworded]) {
      const found = (text: string) => parseAnswers(each, text).map((answer) => answer.text);
      expect(found(written)).toEqual(wanted);
      expect(found(released)).toEqual(wanted.map(() => ""));
    }
  },
);

test("a second comment under a question hides no answer when the next heading is deleted", () => {
  const noted = (text: string) => text.replaceAll(PROMPT, `<!-- Before you code. -->\n${PROMPT}`);
  const [first] = parseAnswers(noted(file()), noted(file("One.", "Two.", "")));
  expect(first.text).toBe("One.");
});
