const AsyncFunction = (async () => {}).constructor;

/**
 * Gives `run(id, given, result)`, which runs the very text that a case shows. `given` has the names
 * that the text uses. `result` is an expression to give back, such as a name that the text defines.
 */
export function shownCodeIn(questions) {
  const cases = Object.values(questions).flatMap((question) => question.cases);
  return function run(id, given, result = "undefined") {
    const { code } = cases.find((each) => each.id === id);
    const body = `"use strict";\n${code}\nreturn ${result};`;
    return AsyncFunction(...Object.keys(given), body)(...Object.values(given));
  };
}
