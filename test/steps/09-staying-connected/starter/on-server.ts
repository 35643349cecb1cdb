import { limitConnections } from "../../shared/chat/service/connection-limits.ts";
import { heartbeat } from "../../shared/chat/service/heartbeat.ts";
import { limitRate } from "../../shared/chat/service/rate-limit.ts";
import type { Service } from "../../shared/chat/service/service.ts";
import { stopWhenAsked } from "../../shared/chat/service/shutdown.ts";

export function stayingConnected(service: Service): void {
  service.add(heartbeat, limitRate, limitConnections, stopWhenAsked);
}
