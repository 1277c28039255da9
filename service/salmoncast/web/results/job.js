// Follows a job until it ends, with its progress and a way to cancel it.

import { go, link } from "../lib/address.js";
import { get, path, post } from "../lib/api.js";
import { capital, percent, withoutField } from "../lib/format.js";
import { onceAdmitted } from "../lib/key.js";
import { useLoad } from "../lib/load.js";
import { html, useEffect, useState } from "../lib/view.js";
import { Action } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { Badge, Notice, Prose } from "../ui/notices.js";

const WAIT_SECONDS = 1;
const ALREADY_ENDED = 409;
const MEASURES = new Map([
  ["returns", "run"],
  ["spawners", "escapement"],
  ["harvest", "harvest"],
]);
const BADGES = { succeeded: ["", "Done"], finished: ["", "Done"], running: ["info", "Running"], failed: ["error", "Failed"] };

/** The API's path for each kind of result page. */
export const JOB_PATHS = {
  forecasts: "forecasts",
  comparisons: "comparisons",
  totals: "regional-forecasts",
  batches: "batches",
  "reference-points": "reference-points",
};

export const unfinished = (job) => job.status === "queued" || job.status === "running";

/** Stores a job, and goes to its page. */
export async function startJob(kind, request) {
  const job = await post(JOB_PATHS[kind], request);
  go(link([kind, job.id]));
}

/** The request of the job that a form is to start from, or null without an `id`. */
export function useEarlierRequest(kind, id) {
  const read = async () => (id ? (await get(JOB_PATHS[kind] + path`/${id}`)).request : null);
  return useLoad(read, [id], { once: true });
}

/** An error of a job, as it is said to a person. */
export const reason = (error) => html`<${Prose} text=${withoutField(error.plain ?? error.detail)} />`;

/** A result is served as it was stored, and one stored by the first release does not say what it counts. */
export async function readJob(address, query, options) {
  const job = await get(address, query, options);
  if (job.result) job.result.measure ??= MEASURES.get(job.request.model.target) ?? "index";
  return job;
}

/** As `useLoad` answers, but again and again until the job has ended. */
export function useJob(address) {
  const [state, setState] = useState({});
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    const leaving = new AbortController();
    async function follow(wait) {
      const data = await onceAdmitted(() => readJob(address, { wait }, { signal: leaving.signal }));
      setState({ data });
      if (unfinished(data)) await follow(WAIT_SECONDS);
    }
    follow(0).catch((error) => leaving.signal.aborted || setState({ error }));
    return () => leaving.abort();
  }, [address, attempt]);
  return { ...state, retry: () => setAttempt(attempt + 1) };
}

export function StatusBadge({ status }) {
  const [kind, text] = BADGES[status] ?? ["", capital(status)];
  return html`<${Badge} kind=${kind}>${text}<//>`;
}

export function Progress({ job, address, noun }) {
  async function cancel() {
    await post(`${address}/cancel`).catch((error) => error.status === ALREADY_ENDED || Promise.reject(error));
  }
  const title = job.status === "queued" ? `The ${noun} is waiting its turn` : `The ${noun} is running`;
  return html`
    <${Card} title=${title} about="It carries on if you leave this page.">
      <div class="progress">
        ${
          job.progress > 0
            ? html`
                <progress key="known" aria-label="Progress" value=${job.progress} />
                <span>${percent(100 * job.progress)}</span>
              `
            : html`<progress aria-label="Progress" />`
        }
        <${Action} action=${cancel}>Cancel<//>
      </div>
    <//>
  `;
}

/** What stands in for the result of a job that has none. `again` is the address of its form. */
export function NoResult({ job, address, noun, again }) {
  if (unfinished(job)) return html`<${Progress} job=${job} address=${address} noun=${noun} />`;
  return html`
    <${Card} title=${job.status === "cancelled" ? `The ${noun} was cancelled` : `The ${noun} failed`}>
      ${job.status === "failed" && html`<${Notice} kind="error">${reason(job.error)}<//>`}
      ${again && html`<a class="button primary" href=${again}>Back to the form</a>`}
    <//>
  `;
}
