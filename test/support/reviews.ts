import { join } from "node:path";
import type { Finding } from "../../shared/checker/finding.ts";
import { ROOT } from "../../shared/checker/paths.ts";
import type { CheckResult } from "../../shared/checker/verdict.ts";
import type { ReviewedApp } from "../../shared/workbook/review/app.ts";

const folder = join(ROOT, "their chat");

export const at = (name: string, line: number, text = "  list.innerHTML += text;") => {
  return { file: join(folder, name), line, text };
};

export function failed(mistake: string | null, page?: string, more: Partial<Finding> = {}) {
  const finding = { mistake, got: "It never shows.", ...more };
  return { name: `avoids ${mistake}`, status: "failed", page, finding } satisfies CheckResult;
}

/** A made-up review. The pages a.html and b.html share a server, and c.html has another. */
export function reviewed(checksByStep: Record<number, CheckResult[]>): ReviewedApp {
  const steps = Object.entries(checksByStep).map(([step, checks]) => {
    const passed = checks.every(({ status }) => status !== "failed" && status !== "not-run");
    return { step: Number(step), passed, checks };
  });
  const pages: ReviewedApp["found"]["pages"] = [
    { page: "a.html", transport: "polling", server: "one.js" },
    { page: "b.html", transport: "websocket", server: "one.js" },
    { page: "c.html", transport: "event-stream", server: "two.js" },
  ];
  const found = { servers: ["one.js", "two.js"], pages };
  return { path: "their chat", folder, found, notes: ["A name comes from prompt()."], steps };
}
