import { inspect } from "node:util";
import { isAuthor, mayEnter, mayUseName } from "#learner/11-sign-in-and-roles/guard.ts";
import type { Message } from "../../../../shared/chat/calls/messages.ts";
import type { AccessRule, Attempt } from "../../../../shared/chat/service/access.ts";
import { memoryAccountStore } from "../../../../shared/chat/service/memory-account-store.ts";
import { trying } from "../../../../shared/checker/scenarios/trials/kit.ts";
import { type Answer, type Causes, expectAnswers } from "./answers.ts";

type Who = Pick<Attempt, "role" | "accountId">;
type Case = [what: string, wanted: "yes" | "no", who: Who, about: Partial<Attempt>];

const guest: Who = { role: "guest" };
const [ana, ben] = ["ana", "ben"].map((accountId): Who => ({ role: "member", accountId }));
const moderator = (who: Who): Who => ({ ...who, role: "moderator" });
const into = (room: string) => ({ params: { room } });
const named = (user: string) => ({ params: { user } });
/** The message has only the fields that the rule is about. */
const on = (fields: Partial<Message>, params = {}) => ({
  params: { id: "1", ...params },
  message: { id: "1", ...fields } as Message,
});

/** Ana and Ben have accounts, and only Ana is in private-club. */
async function ask(rule: AccessRule, ...cases: Case[]): Promise<Answer[]> {
  const accounts = memoryAccountStore();
  for (const name of ["Ana", "Ben"]) {
    await accounts.addAccount({ id: name.toLowerCase(), name, passwordHash: "", role: "member" });
  }
  await accounts.addPrivateRoom({ name: "private-club", ownerId: "cy" });
  await accounts.addMember("private-club", "ana");
  const asked: string[] = [];
  const isMember = (...args: [string, string]) => {
    asked.push(
      `accounts.isMember(${args.map((arg) => JSON.stringify(arg) ?? `${arg}`).join(", ")})`,
    );
    return accounts.isMember(...args);
  };
  const answers: Answer[] = [];
  for (const [what, wanted, who, about] of cases) {
    const reason = await rule({
      accounts: { ...accounts, isMember },
      params: {},
      ...who,
      ...about,
    });
    const isReason = typeof reason === "string" && reason !== "";
    const answer = reason === undefined ? "yes" : isReason ? "no" : `gives ${inspect(reason)}`;
    answers.push([what, [answer, ...asked.splice(0)].join("\nIt asked "), wanted]);
  }
  return answers;
}

export async function keepRoomsPrivate(): Promise<void> {
  trying("mayEnter. Only Ana is a member of private-club.");
  const expectEntering = async (causes: Causes, ...cases: Case[]) =>
    expectAnswers(await ask(mayEnter, ...cases), causes);
  const [club, inClub] = [into("private-club"), { room: "private-club" }];
  await expectEntering(
    { no: "public-room-closed" },
    ["a guest, cats", "yes", guest, into("cats")],
    ["Ben, cats", "yes", ben, into("cats")],
  );
  await expectEntering(
    { no: "member-shut-out" },
    ["Ana, private-club", "yes", ana, club],
    ["Ana as a moderator, private-club", "yes", moderator(ana), club],
  );
  await expectEntering(
    { yes: "private-room-open" },
    ["a guest, private-club", "no", guest, club],
    ["Ben, private-club", "no", ben, club],
    ["Ben as a moderator, private-club", "no", moderator(ben), club],
    ["Ana, private-unmade", "no", ana, into("private-unmade")],
  );
  const capital: Case = ["Ana, private-Club, with a capital C", "no", ana, into("private-Club")];
  await expectEntering({ yes: "room-name-changed" }, capital);
  await expectEntering(
    { yes: "private-by-spelling" },
    ["a guest, Private-club, with a capital P", "no", guest, into("Private-club")],
    ['a guest, " private-club", with a space', "no", guest, into(" private-club")],
  );
  const disguised = on(inClub, { room: "cats" });
  await expectEntering(
    { "": "room-of-message-ignored" },
    ["Ben, a message in private-club", "no", ben, on(inClub)],
    ["Ana, a message in private-club", "yes", ana, on(inClub)],
    ["Ben, a message in cats", "yes", ben, on({ room: "cats" })],
    ["Ben, a message in private-club, while params.room is cats", "no", ben, disguised],
  );
}

export async function protectNames(): Promise<void> {
  trying("mayUseName. Ana and Ben are registered, and Cy is not.");
  const plain = await ask(
    mayUseName,
    ["a guest as Cy", "yes", guest, named("Cy")],
    ["a guest as ana", "no", guest, named("ana")],
    ["Ana as ana", "yes", ana, named("ana")],
    ["Ben as ana", "no", ben, named("ana")],
    ["Ben as Cy", "no", ben, named("Cy")],
    ["Ben, a moderator, as Cy", "no", moderator(ben), named("Cy")],
    ["Ben, a moderator, as ben", "yes", moderator(ben), named("ben")],
    ["Ben, a moderator, as ana", "no", moderator(ben), named("ana")],
  );
  const alike = await ask(
    mayUseName,
    ["Ana as Ana", "yes", ana, named("Ana")],
    ["Ana as Ana with an invisible character", "yes", ana, named("An\u200ba")],
    ['a guest as " ANA "', "no", guest, named(" ANA ")],
    ["a guest as Ana with an invisible character", "no", guest, named("An\u200ba")],
  );
  const isByCapitals =
    [plain[0], alike[0], plain[2]].map(([, answer]) => answer).join(" ") === "yes yes no";
  const ifRefused = isByCapitals ? "name-compared-as-typed" : "good-name-refused";
  expectAnswers(plain, { yes: "name-not-protected", no: ifRefused });
  expectAnswers(alike, { "": "name-compared-as-typed" });
}

export async function knowAuthors(): Promise<void> {
  trying("isAuthor");
  const anas = () => on({ user: "Ana", authorId: "ana" });
  const answers = await ask(
    isAuthor,
    ["Ana, her own", "yes", ana, anas()],
    ["Ben, Ana's", "no", ben, anas()],
    ["Ana, one that a guest once sent as ana", "no", ana, on({ user: "ana" })],
    ["Ben, a moderator, Ana's", "no", moderator(ben), anas()],
    ["a guest, Ana's", "no", guest, anas()],
    ["a guest, another guest's", "no", guest, on({ user: "Cy" })],
  );
  expectAnswers(answers, { yes: "wrong-author", no: "author-refused" });
}
