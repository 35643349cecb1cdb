import request from "supertest";
import type { App, MistakeId } from "../../../../shared/checker/scenarios/kit.ts";
import { ERROR_PATH } from "./watching.ts";

/** Why a right call failed. It also fetches what the server threw, for the failure to show. */
export async function causeOfFailure(
  app: App,
  { status, text }: { status: number; text: string },
): Promise<MistakeId> {
  if (status === 404 && text.includes("does not have that method")) return "method-missing";
  if (status === 403 && text.includes("not allowed to do that")) return "permission-missing";
  if (status < 500) return "right-call-refused";
  await app.reply(request(app.url).get(ERROR_PATH));
  const thrown = (await app.server.observe()).errors.at(-1);
  if (thrown?.message.includes("connection was not free")) return "storage-inside-write";
  return /SqliteError|A query takes/.test(`${thrown?.message} ${thrown?.stack}`)
    ? "direct-sql-fails"
    : "method-throws";
}
