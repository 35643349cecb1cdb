// This file runs in the browser.
import { find } from "../find.ts";
import { me, meHooks } from "./account.ts";
import type { Client } from "./client.ts";
import { addMarkup } from "./markup.ts";
import { showFailure } from "./view.ts";

const MARKUP = `
<details id="failed-jobs" hidden>
  <summary>Failed jobs</summary>
  <ul aria-label="Failed jobs" tabindex="0"></ul>
</details>`;

const STYLE = `
#failed-jobs { padding: 0 var(--side) 0.7rem; margin-top: -0.5rem; color: var(--quiet); font-size: 0.8rem; }
#failed-jobs summary { padding: 0.25rem 0; cursor: pointer; font-weight: 600; }
#failed-jobs ul { max-height: 6rem; margin: 0; padding-left: 1rem; overflow-y: auto; }`;

/** For moderators: the jobs that were given up. The list is read each time that it is opened. */
export function failedJobs(client: Client): void {
  addMarkup("afterend", "#composer", MARKUP, STYLE);
  const details = find("#failed-jobs", HTMLDetailsElement);
  meHooks.push(() => {
    details.hidden = me.role !== "moderator";
    if (!details.hidden) return;
    details.open = false;
    show([]);
  });

  function show(jobs: { kind: string; attempts: number; error: string }[]): void {
    const lines = jobs.map((job) => `${job.kind}, attempt ${job.attempts}: ${job.error}`);
    const items = (lines.length > 0 ? lines : ["None."]).map((textContent) =>
      Object.assign(document.createElement("li"), { textContent }),
    );
    find("ul", HTMLUListElement, details).replaceChildren(...items);
  }

  details.addEventListener("toggle", () => {
    if (!details.open) return;
    client.call("failed-jobs").then((jobs) => Array.isArray(jobs) && show(jobs), showFailure);
  });
}
