// For tests that use the real npm and the real git, in folders outside this checkout.
import { exec } from "node:child_process";
import { promisify } from "node:util";

const ours = /^(VITEST.*|NODE_ENV|INIT_CWD|HOST|npm_(package|lifecycle|config_local_prefix).*)$/;

/** As a learner's terminal has it, but npm does not ask again for what it has in its cache. */
export const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([key]) => !ours.test(key))),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
};

export const shell = (command: string, cwd: string) => promisify(exec)(command, { cwd, env });

export async function commitAll(folder: string): Promise<void> {
  await shell("git init -q && git add -A", folder);
  await shell("git -c user.name=test -c user.email=test@localhost commit -qm test", folder);
}
