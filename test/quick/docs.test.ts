// The map, the lessons, the questions, the worked answers and the manual agree with each other.

import { existsSync, readdirSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { marked } from "marked";
import { describe, expect, test } from "vitest";
import { readText } from "../../shared/chat/text-file.ts";
import { ROOT } from "../../shared/checker/paths.ts";
import { allSteps } from "../../shared/checker/steps.ts";
import { starterOf } from "../../shared/workbook/work/starters.ts";

/** About five minutes of reading, not counting code and diagrams. */
const LESSON_WORDS = 900;
const steps = allSteps();
const manual = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));

// A learner may have changed or deleted anything in steps/, so those files come from the starters.
const files = new Map([
  ...[
    "README.md",
    "EXERCISES.md",
    "CONTRIBUTING.md",
    ...["shared/chat", "shared/checker", "test/steps", "scripts"].map((at) => `${at}/README.md`),
    ...manual.map((name) => `docs/${name}`),
    ...steps.map(({ name }) => `solutions/${name}/ANSWERS.md`),
  ].map((path) => [path, readText(join(ROOT, path))]),
  ...steps.flatMap((step) =>
    Object.entries(starterOf(step)).map(([name, text]) => [`steps/${step.name}/${name}`, text]),
  ),
]);
const pages = [...files].filter(([path]) => path.endsWith(".md"));

function tokensOf(text, ...types) {
  const found = [];
  marked.walkTokens(
    marked.lexer(text),
    (token) => void (types.includes(token.type) && found.push(token)),
  );
  return found;
}

const anchorsOf = (text) =>
  tokensOf(text, "heading").map((heading) =>
    heading.text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
const wordsIn = (text) =>
  text.replace(/```[\s\S]*?```|(?<=\])\(\S+\)/g, "").match(/\p{L}[\p{L}'’.]*/gu).length;
const questionsOf = (text) =>
  [...text.matchAll(/^## (\d+\. .+)$/gm)].map(([, question]) => question);

test.for(pages)("every link in %s leads somewhere", ([path, text]) => {
  const broken = tokensOf(text, "link", "image").filter(({ href }) => {
    if (/^https?:/.test(href)) return !URL.canParse(href);
    const [file, anchor] = href.split("#");
    const target = file
      ? relative(ROOT, join(ROOT, dirname(path), file)).replaceAll("\\", "/")
      : path;
    if (anchor && target.endsWith(".md"))
      return !anchorsOf(files.get(target) ?? "").includes(anchor);
    return !files.has(target) && (target.startsWith("steps/") || !existsSync(join(ROOT, target)));
  });
  expect(broken.map(({ href }) => href)).toEqual([]);
});

test.for(pages)("every command in %s exists", ([, text]) => {
  const { scripts } = JSON.parse(readText(join(ROOT, "package.json")));
  const commands = [
    ...text.matchAll(/\bnpm (?:run(?: -s)? ([\w:-]+)|(test))(?: -s --)?(?: ([\w-]+))?/g),
  ];
  const unknown = commands.filter(([, script, test, word]) => {
    if (!scripts[script ?? test]) return true;
    if (script === "lab" && /^[a-z]/.test(word ?? ""))
      return !existsSync(join(ROOT, "shared", "labs", `${word}.lab.ts`));
    return /^\d+$/.test(word) && !steps.some(({ number }) => number === Number(word));
  });
  const paths = [...text.matchAll(/npx tsx (solutions\/\d\S+\.ts)/g)].map(([, path]) => path);

  expect(unknown.map(([command]) => command)).toEqual([]);
  expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

test("the README links every page of the manual", () => {
  const links = tokensOf(files.get("README.md"), "link").map(({ href }) => href);

  expect(links).toEqual(expect.arrayContaining(manual.map((name) => `docs/${name}`)));
});

test("the page on TypeScript is short, and part one's lessons lead to it", () => {
  expect(wordsIn(files.get("docs/typescript.md"))).toBeLessThanOrEqual(LESSON_WORDS);
  for (const { name } of steps.slice(0, 7)) {
    expect(files.get(`steps/${name}/README.md`), name).toContain("docs/typescript.md");
  }
});

test("the page on SQL is short, and the lessons that need it lead to it", () => {
  expect(wordsIn(files.get("docs/sql.md"))).toBeLessThanOrEqual(LESSON_WORDS);
  for (const name of ["12-durable-chat", "14-many-servers"]) {
    expect(files.get(`steps/${name}/README.md`), name).toContain("docs/sql.md");
  }
});

test("the page on the given code is short", () => {
  expect(wordsIn(files.get("docs/given-code.md"))).toBeLessThanOrEqual(LESSON_WORDS / 2);
});

const sections = files.get("EXERCISES.md").split(/^### /m).slice(1);

test("EXERCISES.md has every step, in order", () => {
  const titles = steps.map(({ name }) => files.get(`steps/${name}/README.md`).split("\n")[0]);

  expect(sections.map((section) => `# ${section.split("\n")[0]}`)).toEqual(titles);
});

describe.for(steps.map((step, i) => [step.name, step, sections[i]]))(
  "%s",
  ([name, step, section]) => {
    const lesson = files.get(`steps/${name}/README.md`);
    const worked = files.get(`solutions/${name}/ANSWERS.md`);

    test("asks the same questions in the map, the starter and the worked answers", () => {
      const questions = questionsOf(files.get(`steps/${name}/ANSWERS.md`));

      expect(questions).not.toEqual([]);
      expect(questionsOf(worked)).toEqual(questions);
      expect(section.match(/^\d+\. .+$/gm)).toEqual(questions);
      for (const command of [
        `npm run step ${step.number}`,
        ...(lesson.match(/npm run lab [a-z-]+/g) ?? []),
      ]) {
        expect(section).toContain(command);
      }
    });

    test("has worked answers with a case against, evidence and key points", () => {
      for (const answer of worked.split(/^## /m).slice(1)) {
        expect(answer).toContain("**Against this:**");
        expect(answer).toMatch(/\]\([^)]+\.(ts|sh)[^)]*\)|npm run lab/);
        expect(answer).toMatch(/\*\*Key points\*\*\n\n(- .+\n( {2}.+\n)*){2,}\s*$/);
      }
    });

    test("has a short lesson with all its parts", () => {
      expect(anchorsOf(lesson)).toEqual(
        expect.arrayContaining(["the-idea", "your-task", "try-it", "read-more"]),
      );
      for (const stage of lesson.split(/^## Stage /m)) {
        expect(wordsIn(stage), stage.split("\n")[0]).toBeLessThanOrEqual(LESSON_WORDS);
      }
    });

    test("leads to the feedback on its answers", () => {
      expect(lesson).toContain(`npm run answers ${step.number}`);
    });
  },
);
