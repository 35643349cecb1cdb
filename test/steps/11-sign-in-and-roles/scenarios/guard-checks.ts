import { blame, type Check, expect } from "../../../../shared/checker/scenarios/kit.ts";
import { shownCause } from "../../../../shared/checker/scenarios/trials/causes.ts";
import { soloTrials } from "../../../../shared/checker/scenarios/trials/trial.ts";
import { expectAnswers } from "./answer-causes.ts";
import {
  causeOfRefusedName,
  FORBIDDEN,
  GOES_ON,
  ifLetIn,
  ifRefused,
  NOT_TODAY,
} from "./guard-causes.ts";
import type { GuardTrials } from "./guard-trials.ts";

const trial = soloTrials<GuardTrials>(new URL("guard-trials.ts", import.meta.url));

export async function refusesByDefault(check: Check): Promise<void> {
  const seen = await trial(
    check,
    "permissions",
    'A member calls "sing". No permission has a `when`.',
  );
  const allowed = { "throws ": "when-may-be-missing", ...ifRefused("allowed-call-refused") };
  expectAnswers([`members may sing: ${seen.allowed}`], [GOES_ON], allowed);
  expectAnswers([`only others may: ${seen.otherRole}`], [FORBIDDEN], ifLetIn("role-not-checked"));
  const unlisted = seen.mixed === GOES_ON ? "method-not-checked" : "allowed-by-default";
  expectAnswers([`"sing" is not listed: ${seen.unlisted}`], [FORBIDDEN], ifLetIn(unlisted));
  const mixed = `the role is in one permission, the method in another: ${seen.mixed}`;
  expectAnswers([mixed], [FORBIDDEN], ifLetIn("role-not-checked"));
  const guest = `a guest calls it, and only members may: ${seen.guest}`;
  expectAnswers([guest], ["unauthenticated"], ifLetIn("role-not-checked"));
  const among = `a guest calls it, and members and guests may dance and sing: ${seen.among}`;
  expectAnswers([among], [GOES_ON], ifRefused("allowed-call-refused"));
  const last = `only the third permission fits: ${seen.last}`;
  expectAnswers([last], [GOES_ON], ifRefused("first-permission-decides"));
  const failing = `two permissions allow it, and next throws "not-found": ${seen.failing}`;
  expectAnswers([failing], ["runs once, and then not-found"], {});
}

export async function needsEveryRule(check: Check): Promise<void> {
  const tried = 'A member calls "sing", under permissions whose rules agree, or say "Not today."';
  const seen = await trial(check, "rules", tried);
  const obeyed = { "forbidden: The rule": null, "": "rule-not-obeyed" };
  expectAnswers(seen.plain, [GOES_ON, NOT_TODAY], obeyed);
  expectAnswers(seen.slow, [GOES_ON, NOT_TODAY], { "": "rule-not-awaited" });
  expectAnswers(seen.both, [NOT_TODAY], { [GOES_ON]: "one-rule-is-enough", ...obeyed });
  expectAnswers(seen.either, [GOES_ON], ifRefused("first-permission-decides"));
  const kept = `a rule objects, and a permission for another method follows: ${seen.kept}`;
  expectAnswers([kept], [NOT_TODAY], obeyed);
  expectAnswers([`a rule of another method objects: ${seen.foreign}`], [GOES_ON], {});
  const broken = {
    "Its rule throws.": seen.broken,
    "A rule throws. Another permission allows it.": seen.brokenFirst,
  };
  for (const [what, end = ""] of Object.entries(broken)) {
    const stopped = blame("error-lets-in", "that the call is stopped", `The call ${end}.`);
    const tried = `A member calls "sing". ${what}`;
    expect(end, { ...stopped, tried }).not.toMatch(/^(goes on|runs)/);
  }
}

export async function holdsForModerators(check: Check): Promise<void> {
  const seen = await trial(check, "moderators", 'A moderator calls "sing".');
  expectAnswers(seen, [NOT_TODAY, FORBIDDEN], { [GOES_ON]: "moderator-skips-guard" });
}

export async function keepsReasonsApart(check: Check): Promise<void> {
  const tried = 'One guard, two calls. A rule objects to "sing". No permission names "dance".';
  const { alone, lines } = await trial(check, "twoCalls", tried);
  const shared = shownCause({ "reason-shared": alone === FORBIDDEN });
  expectAnswers(lines, [NOT_TODAY, FORBIDDEN], { [NOT_TODAY]: shared });
}

export async function keepsRoomsPrivate(check: Check): Promise<void> {
  const seen = await trial(check, "entering", "mayEnter. Only Ana is a member of private-club.");
  expectAnswers(seen.open, "yes", { no: "public-room-closed" });
  expectAnswers(seen.inside, "yes", { no: "member-shut-out" });
  expectAnswers(seen.closed, "no", { yes: "private-room-open" });
  expectAnswers(seen.alike, "no", { yes: "room-name-changed" });
  expectAnswers(seen.spelled, "no", { yes: "private-by-spelling" });
  expectAnswers(seen.byMessage, "no yes yes no", { "": "room-of-message-ignored" });
}

export async function protectsNames(check: Check): Promise<void> {
  const seen = await trial(
    check,
    "names",
    "mayUseName. Ana and Ben are registered, and Cy is not.",
  );
  const causes = { yes: "name-not-protected", no: causeOfRefusedName(seen) };
  expectAnswers(seen.plain, "yes no yes no no no yes no", causes);
  expectAnswers(seen.alike, "yes yes no no", { "": "name-compared-as-typed" });
}

export async function knowsAuthors(check: Check): Promise<void> {
  const seen = await trial(check, "authors", "isAuthor");
  expectAnswers(seen, "yes no no no no no", { yes: "wrong-author", no: "author-refused" });
}
