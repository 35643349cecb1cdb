import { onTestFinished, vi } from "vitest";
import { limitConnections } from "../../shared/chat/service/connection-limits.ts";
import { heartbeat } from "../../shared/chat/service/heartbeat.ts";
import { limitRate } from "../../shared/chat/service/rate-limit.ts";
import type { Feature, ServiceOptions } from "../../shared/chat/service/service.ts";
import { createService } from "../../solutions/08-requests-and-interceptors/on-server.ts";

/** Step 9's server, but for the part that would end the test's own process. */
export const guards: Feature = (service) =>
  void service.add(heartbeat, limitRate, limitConnections);

interface Options extends Partial<ServiceOptions> {
  features?: Feature[];
  env?: Record<string, string>;
}

/** Step 8's service in this process, where a test can look inside it and hold up its store. */
export async function serveInProcess({ features = [], env = {}, ...options }: Options = {}) {
  for (const [name, value] of Object.entries({ LOG_CALLS: "0", ...env })) vi.stubEnv(name, value);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    log.mockRestore();
  });
  const service = createService({ page: new URL(import.meta.url), ...options }).add(...features);
  const url = `http://127.0.0.1:${await service.listen(0)}`;
  onTestFinished(() => {
    const stopped = service.stop();
    for (const connection of service.connections) connection.cut();
    service.server.closeAllConnections();
    return stopped;
  });
  return { service, url, log };
}
