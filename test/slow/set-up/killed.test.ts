import { join } from "node:path";
import { expect, test } from "vitest";
import { init } from "../../../shared/workbook/set-up/init.js";
import { updateFiles } from "../../../shared/workbook/set-up/update/update.js";
import { killedAt } from "../../support/killed.ts";
import { scratchFolder } from "../../support/programs.ts";
import {
  CHANGED,
  everything,
  KEPT,
  newer,
  older,
  outsideState,
  workbookOf,
} from "./made-up-releases.ts";

test("an update that is killed at any write loses nothing, and a second run finishes it", () => {
  const [from, source, work] = [older(), newer(), { ...KEPT, ...CHANGED }];
  const whole = workbookOf(from, work);
  const told = updateFiles(source, whole);
  const facts = (all) => ({ ...all, backupFolders: [], removedFiles: all.removedFiles.toSorted() });
  let nth = 1;
  for (; ; nth++) {
    const folder = workbookOf(from, work);
    if (!killedAt(nth, () => updateFiles(source, folder))) break;
    const left = Object.values(everything(folder));
    for (const text of Object.values(work)) expect(left, `write ${nth}`).toContain(text);

    const record = updateFiles(source, folder);
    expect(outsideState(folder), `write ${nth}`).toEqual(outsideState(whole));
    expect(facts(record), `write ${nth}`).toEqual(facts(told));
    expect(everything(join(folder, record.backupFolders[0]))).toMatchObject(CHANGED);
  }
  expect(nth).toBeGreaterThan(30);
});

test("an init that is killed at any write is finished by a second one", () => {
  const source = older();
  const whole = everything(workbookOf(source));
  let nth = 1;
  for (; ; nth++) {
    const folder = join(scratchFolder(), "new");
    if (!killedAt(nth, () => init(source, folder))) break;
    init(source, folder);
    expect(everything(folder), `write ${nth}`).toEqual(whole);
  }
  expect(nth).toBeGreaterThan(30);
});
