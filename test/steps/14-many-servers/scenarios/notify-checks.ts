import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { inWords } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { startWithTables } from "./harness.ts";
import { whyMisheard } from "./signal-causes.ts";
import { resultOf } from "./sql-result.ts";

const PLAIN = "accounts ana";

export async function notifiesAtCommit(check: Check): Promise<void> {
  const trial = await startWithTables(check);
  async function expectHeard(text: string, how = "COMMIT"): Promise<void> {
    const tried = `BEGIN, notify with the text "${text}", ${how}.`;
    const seen = await trial("notify", { text, how }, tried);
    const isPlain = text === PLAIN;
    if (isPlain || !seen.isPasted) resultOf(seen, "notify");

    const wanted = how === "COMMIT" ? [text] : [];
    const [expected, got] = [wanted, seen.heard].map(
      (texts) => `A listener hears ${inWords(texts.map((each) => `"${each}"`))}.`,
    );
    const cause = whyMisheard(how, isPlain, seen.isPasted);
    expect(seen.heard, blame(cause, expected, seen.error ?? got)).toEqual(wanted);
  }

  await expectHeard(PLAIN);
  await expectHeard(PLAIN, "ROLLBACK");
  await expectHeard("accounts o'neil d'arc");
  await expectHeard('accounts "Zoë" \\ $$ $1 ');
  await expectHeard("");
}
