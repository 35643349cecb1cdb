import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { readText } from "../../../shared/chat/text-file.ts";
import { ROOT } from "../../../shared/checker/paths.ts";
import { freePort } from "../../support/raw-wire.ts";
import { shell } from "../../support/real-npm.ts";
import { until } from "../../support/running-service.ts";
import { needs, onPath } from "../../support/tools.ts";

/** Runs the manual's own nginx block, with only its ports and its certificate's folder changed. */
export async function behindNginx(context: TestContext, port: number): Promise<string> {
  const nginx = needs(context, onPath("nginx", "../sbin/nginx"), "it needs nginx. See .ci/tools.");
  const [folder, outer] = [mkdtempSync(join(tmpdir(), "nginx-")), await freePort()];
  const key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout privkey.pem";
  await shell(`openssl req -x509 ${key} -out fullchain.pem -subj /CN=localhost`, folder);
  const block = /```nginx\n([^`]+)/
    .exec(readText(join(ROOT, "docs", "deploying.md")))[1]
    .replace("listen 443", `listen 127.0.0.1:${outer}`)
    .replace(":3000", `:${port}`)
    .replaceAll("/etc/ssl/chat.example", folder);
  const paths = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid pid; error_log stderr notice; events {}
     http { access_log off; ${paths.join(" ")} ${block} }`,
  );
  const child = spawn(nginx, ["-p", folder, "-c", "nginx.conf", "-e", "stderr"]);
  const exited = once(child, "exit");
  context.onTestFinished(async () => {
    child.kill();
    await exited;
    rmSync(folder, { recursive: true });
  });
  let log = "";
  child.stderr.on("data", (bytes) => {
    log += bytes;
  });
  // It says this once its port is open.
  await until(() => child.exitCode !== null || log.includes("event method"));
  if (child.exitCode !== null) throw new Error(log);
  return `https://127.0.0.1:${outer}`;
}
