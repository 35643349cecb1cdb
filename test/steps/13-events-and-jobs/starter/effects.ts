import type { EffectTools } from "../../shared/chat/service/chat-events.ts";

export function addEffects(tools: EffectTools): void {
  const { bus, jobs, handlers, namesIn, tellMentioned, send } = tools;

  // TODO 9: when a posted message names someone, add a "mention" job. Then say what that job does.

  // TODO 10: say what a "send-later" job does. It may run twice, and must send only once.
}
