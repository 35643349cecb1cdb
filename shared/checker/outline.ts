// Reads the Markdown that holds hints and cases: headings, with a list under each. A text is taken
// as it is typed, so it needs no escapes.
import { existsSync } from "node:fs";
import { readText } from "../chat/text-file.ts";
import { Cannot } from "./cannot.ts";
import { showPath } from "./paths.ts";

export interface Entry {
  /** A field's own name, such as `Why`. Or else `choice` or `code`. */
  name: string;
  text: string;
  line: number;
}

const refusal = (file: string, line: number, problem: string): Cannot =>
  new Cannot(`${showPath(file)}, line ${line}: ${problem}`);

/** A heading, and what stands between it and the next one. */
export class Section {
  readonly entries: Entry[] = [];

  constructor(
    readonly file: string,
    readonly line: number,
    readonly title: string,
  ) {}

  refuse(problem: string, line = this.line): never {
    throw refusal(this.file, line, problem);
  }

  allowOnly(...names: string[]): void {
    const other = this.entries.find(({ name }) => !names.includes(name));
    if (!other) return;
    const fields = names.filter((name) => /^[A-Z]/.test(name)).join(", ") || "none";
    this.refuse(`"${other.name}" has no place here. The fields are: ${fields}.`, other.line);
  }

  all(name: string): Entry[] {
    return this.entries.filter((entry) => entry.name === name);
  }

  optional(name: string): string | undefined {
    const [first, second] = this.all(name);
    if (second) this.refuse(`"${this.title}" has "${name}" twice.`, second.line);
    return first?.text;
  }

  required(name: string): string {
    return this.optional(name) ?? this.refuse(`"${this.title}" needs a line "- ${name}: …".`);
  }

  /** An id is kept in files and read by programs, so it has one plain form. */
  newId(id: string, taken: string[], line = this.line): string {
    if (taken.includes(id)) this.refuse(`The id "${id}" is used twice.`, line);
    if (/^[a-z\d]+(-[a-z\d]+)*$/.test(id)) return id;
    return this.refuse(`"${id}" is not an id. Use small letters, digits and hyphens.`, line);
  }
}

function entryIn(row: string): Omit<Entry, "line"> | undefined {
  const [, field, value] = /^\s*- (\w+):(.*)/.exec(row) ?? [];
  if (field) return { name: field, text: value.trim() };
  return row.startsWith("- [") ? { name: "choice", text: row.slice(2) } : undefined;
}

/** The first section is the file's title. */
export function readOutline(file: string): Section[] {
  if (!existsSync(file)) throw new Cannot(`${showPath(file)} is missing.`);
  const rows = readText(file)
    .split("\n")
    .map((row) => row.trimEnd());
  const sections: Section[] = [];
  for (let at = 0; at < rows.length; at++) {
    const [row, line] = [rows[at], at + 1];
    if (row === "" || /^<!--.*-->$/.test(row)) continue;
    const [, marks, title] = /^(#+) +(.+)/.exec(row) ?? [];
    const section = sections.at(-1);
    if (!section && marks !== "#") break;
    const [entry, last] = [entryIn(row), section?.entries.at(-1)];
    if (marks) sections.push(new Section(file, line, title));
    else if (entry) section?.entries.push({ ...entry, line });
    else if (row.startsWith("```")) {
      at = rows.findIndex((other, i) => i >= line && other.startsWith("```"));
      if (rows[at] !== "```") throw refusal(file, line, "This code needs a line ``` at its end.");
      section?.entries.push({ name: "code", text: rows.slice(line, at).join("\n"), line });
    } else if (last && /^\s/.test(row)) last.text = `${last.text} ${row.trim()}`.trim();
    else {
      const problem = 'Begin this line with "## ", or with "- ", a field\'s name and ":".';
      throw refusal(file, line, `${problem} To go on with the text above, indent it.`);
    }
  }
  if (sections.length === 0) throw refusal(file, 1, 'The file must begin with "# " and a title.');
  const empty = sections.flatMap(({ entries }) => entries).find(({ text }) => text === "");
  if (empty) throw refusal(file, empty.line, `This "${empty.name}" has no text.`);
  return sections;
}
