// One story may need several tasks to be done. Each earlier task then has a check of its part.
import { crashIn } from "../run/evidence.ts";
import { type Check, type Finding, fail } from "./kit.ts";

type Story = (check: Check) => Promise<unknown>;
type Ending = { finding?: Finding; hasCrashed?: true };

/** What another check's play gives. A crash in it is for that check to report, and gives nothing. */
export async function unlessCrashed<T>(check: Check, play: Promise<T>): Promise<T | undefined> {
  try {
    return await play;
  } catch (error) {
    if (!check.app || !crashIn(check.app) || check.run.halted) throw error;
    await check.app.stop();
    return undefined;
  }
}

/** The story is played once in a run, for whichever of its checks comes first. */
export function inParts(story: Story) {
  const play = async (check: Check): Promise<Ending> => {
    const played = check.findingFrom(() => story(check)).then((finding) => ({ finding }));
    return (await unlessCrashed(check, played)) ?? { hasCrashed: true };
  };

  async function whole(check: Check): Promise<void> {
    const { finding, hasCrashed } = await check.once(play);
    if (finding) fail(finding);
    if (hasCrashed) await story(check);
  }

  /** Where the story holds, so does each part. A correct design thus never depends on `scenario`. */
  function part(scenario: Story): Story {
    return async (check) => {
      const { finding, hasCrashed } = await check.once(play);
      if (finding || hasCrashed) await scenario(check);
    };
  }

  /** A part that fails as the story does, unless the program gets this far. */
  function asFarAs(getsThere: (check: Check) => Promise<boolean>): Story {
    return part(async (check) => {
      if (!(await getsThere(check))) await whole(check);
    });
  }

  return { whole, part, asFarAs };
}
