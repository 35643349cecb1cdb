// Rules for a method's params. Each gives the value back, or throws the reason to refuse it.
import { CallError } from "../calls/call-error.ts";

export type Rule<T> = (value: unknown, name: string) => T;

export function invalid(reason: string): CallError {
  return new CallError("invalid-params", reason);
}

/** Text that is not blank. */
export function text(maxLength: number): Rule<string> {
  return (value, name) => {
    if (typeof value !== "string" || value.trim() === "") {
      throw invalid(`"${name}" must be text, and not blank.`);
    }
    if (value.length > maxLength) throw invalid(`"${name}" has at most ${maxLength} characters.`);
    return value;
  };
}

export function oneOf<const T extends string>(...choices: T[]): Rule<T> {
  return (value, name) => {
    const choice = choices.find((each) => each === value);
    if (choice !== undefined) return choice;
    throw invalid(`"${name}" must be ${choices.map((each) => `"${each}"`).join(" or ")}.`);
  };
}

export function optional<T>(rule: Rule<T>): Rule<T | undefined> {
  return (value, name) => (value === undefined || value === null ? undefined : rule(value, name));
}

/** A cursor is never refused. One that makes no sense counts as none. */
export const cursor: Rule<string | undefined> = (value) =>
  typeof value === "string" ? value : undefined;

/** True or false. Left out, it is false. */
export const flag: Rule<boolean> = (value, name) => {
  if (typeof (value ?? false) === "boolean") return value === true;
  throw invalid(`"${name}" must be true or false.`);
};

/** 0, 1, 2 and so on. */
export const wholeNumber: Rule<number> = (value, name) => {
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  throw invalid(`"${name}" must be a whole number, and not below 0.`);
};
