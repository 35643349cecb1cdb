import { randomUUID } from "node:crypto";
import type { Sql, Value } from "./database.ts";
import type { Job, JobStore } from "./job-store.ts";
import type { Storage } from "./storage.ts";

const JOB_COLUMNS = 'id, kind, data, attempts, run_at AS "runAt", error';
type JobRow = Job & { data: string };
const jobOf = (row: JobRow): Job => ({ ...row, data: JSON.parse(row.data) });

/** A claim is known by its attempt. After a newer claim, the older one matches no row. */
const MY_CLAIM = "id = $1 AND attempts = $2 AND failed_at IS NULL";
const LAST_FAILED = "failed_at IS NOT NULL ORDER BY failed_at DESC LIMIT 100";

/** SQLite needs none, since it runs one transaction at a time. */
interface Locking {
  forClaim: string;
  lockOwner(sql: Sql, owner: string): Promise<unknown>;
}

export function sqlJobStore(storage: Storage, locking?: Locking): JobStore {
  const { read, write, listen } = storage;
  const select = async (rest: string, values?: Value[]) =>
    (await read<JobRow>(`SELECT ${JOB_COLUMNS} FROM jobs ${rest}`, values)).map(jobOf);

  const settle = (statement: string, job: Job, ...values: Value[]) =>
    write(async (sql) => {
      await sql.query(`${statement} WHERE ${MY_CLAIM}`, [job.id, job.attempts, ...values]);
    });

  return {
    add: ({ id = randomUUID(), kind, data, runAt = Date.now(), owner }) =>
      write(async (sql, signal) => {
        if (owner) {
          await locking?.lockOwner(sql, owner.id);
          const others = "SELECT 1 FROM jobs WHERE owner = $1 AND id <> $2 AND failed_at IS NULL";
          if ((await sql.query(others, [owner.id, id])).length >= owner.limit) return false;
        }
        await sql.query(
          `INSERT INTO jobs (id, kind, data, run_at, owner) VALUES ($1, $2, $3, $4, $5)
           ON CONFLICT (id) DO UPDATE SET kind = $2, data = $3, run_at = $4, owner = $5,
             attempts = 0, error = NULL, failed_at = NULL
           WHERE jobs.failed_at IS NOT NULL`,
          [id, kind, JSON.stringify(data ?? null), Math.ceil(runAt), owner?.id ?? null],
        );
        await signal("jobs");
        return true;
      }),

    claim: (now, until) =>
      write(async (sql) => {
        // The outer test of run_at is for a database in which two claims can run at once.
        const claimed = await sql.query<JobRow>(
          `UPDATE jobs SET attempts = attempts + 1, run_at = $2
           WHERE run_at <= $1 AND id = (
             SELECT id FROM jobs WHERE failed_at IS NULL AND run_at <= $1 ORDER BY run_at LIMIT 1
             ${locking?.forClaim ?? ""}
           ) RETURNING ${JOB_COLUMNS}`,
          [now, until],
        );
        return claimed.map(jobOf).at(0);
      }),

    finish: (job) =>
      write(async (sql) => {
        await sql.query(`DELETE FROM jobs WHERE ${MY_CLAIM}`, [job.id, job.attempts]);
        // It held a copy of its message, which may have been deleted already.
        if (job.kind === "send-later") storage.wipeDeleted();
      }),
    retry: (job, runAt, error) =>
      settle("UPDATE jobs SET run_at = $3, error = $4", job, Math.ceil(runAt), error),
    giveUp: (job, error) =>
      settle("UPDATE jobs SET failed_at = $3, error = $4", job, Date.now(), error),

    failed: () => select(`WHERE ${LAST_FAILED}`),
    failedFor: (owner) => select(`WHERE owner = $1 AND ${LAST_FAILED}`, [owner]),
    dismiss: (owner, id) =>
      write(async (sql) => {
        const dismissed = await sql.query(
          `UPDATE jobs SET owner = NULL, data = 'null'
           WHERE owner = $1 AND id = $2 AND failed_at IS NOT NULL RETURNING id`,
          [owner, id],
        );
        if (dismissed.length > 0) storage.wipeDeleted();
      }),
    waitingFor: (owner) =>
      select("WHERE owner = $1 AND failed_at IS NULL ORDER BY run_at", [owner]),
    nextDue: async () =>
      (await select("WHERE failed_at IS NULL ORDER BY run_at LIMIT 1")).at(0)?.runAt,
    listen: (wake) => listen("jobs", () => wake()),
  };
}
