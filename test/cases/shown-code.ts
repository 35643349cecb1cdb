const AsyncFunction = (async () => {}).constructor;

export function codeOf(questions, id) {
  const cases = Object.values(questions).flatMap((question) => question.cases);
  return cases.find((each) => each.id === id).code;
}

/**
 * Gives `run(id, given, result)`, which runs the very text that a case shows. `given` has the names
 * that the text uses. `result` is an expression to give back, such as a name that the text defines.
 */
export function shownCodeIn(questions) {
  return (id, given, result) => runCode(codeOf(questions, id), given, result);
}

/** For a text that must be cut up, or lose its types, before it can run. */
export function runCode(code, given, result = "undefined") {
  const body = `"use strict";\n${code}\nreturn ${result};`;
  return AsyncFunction(...Object.keys(given), body)(...Object.values(given));
}
