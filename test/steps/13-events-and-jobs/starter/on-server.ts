import type { Permission } from "../../shared/chat/service/access.ts";
import { announcePosts, type ChatEvents } from "../../shared/chat/service/chat-events.ts";
import { workerPart } from "../../shared/chat/service/job-loop.ts";
import type { Handlers } from "../../shared/chat/service/job-store.ts";
import { sqlMentionStore } from "../../shared/chat/service/mention-store.ts";
import { addMentions, namesIn } from "../../shared/chat/service/mentions.ts";
import type { Part } from "../../shared/chat/service/part.ts";
import { addSendLater } from "../../shared/chat/service/send-later.ts";
import type { Service } from "../../shared/chat/service/service.ts";
import { sqlAccountStore } from "../../shared/chat/service/sql-account-store.ts";
import { sqlJobStore } from "../../shared/chat/service/sql-job-store.ts";
import type { Storage } from "../../shared/chat/service/storage.ts";
import { mayEnter } from "../../solutions/11-sign-in-and-roles/guard.ts";
import { SIGNED_IN } from "../../solutions/11-sign-in-and-roles/permissions.ts";
import { createBus } from "./bus.ts";
import { addEffects } from "./effects.ts";
import { runJob } from "./worker.ts";

export const JOB_PERMISSIONS: Permission[] = [
  { roles: SIGNED_IN, methods: ["send-later"], when: [mayEnter] },
  { roles: SIGNED_IN, methods: ["waiting-messages", "mentions", "mention-seen"] },
  { roles: ["moderator"], methods: ["failed-jobs"] },
];

/** Adds this step to the service. Gives the part that runs the jobs. */
export function eventsAndJobs(
  service: Service,
  storage: Storage,
  jobs = sqlJobStore(storage),
): Part {
  const accounts = sqlAccountStore(storage);
  const bus = createBus<ChatEvents>((error) => console.error("A listener failed:", error));
  const handlers: Handlers = new Map();

  service.add(announcePosts(bus));
  const send = addSendLater(service, accounts, jobs);
  const tellMentioned = addMentions(service, accounts, sqlMentionStore(storage));
  addEffects({ bus, jobs, handlers, namesIn, tellMentioned, send });

  return workerPart(jobs, (job) => runJob(job, handlers, jobs));
}
