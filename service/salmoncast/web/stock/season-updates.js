// A stock's in-season updates: the latest in full, and the earlier ones in a list.

import { CheckNotice } from "../data/checks.js";
import { link } from "../lib/address.js";
import { get, path } from "../lib/api.js";
import { capital, day, moment, NOTHING, size } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { Headline } from "../results/headline.js";
import { GoalPath, UpdateFacts } from "../results/inseason.js";
import { reason, StatusBadge, unfinished, useJob } from "../results/job.js";
import { Card } from "../ui/layout.js";
import { Badge, Loaded, Notice, Warnings } from "../ui/notices.js";
import { aside, LatestRows } from "../ui/table.js";

const FETCHED = 100;
const LEAP_YEAR = 2000;

/** Newest first. They are read again while the page is open, since a colleague or a refresh may add one. */
export function useUpdates(stock) {
  async function read() {
    const { items } = await get("forecasts", { stock: stock.id, limit: FETCHED });
    return items.filter((job) => job.request.model.name === "inseason");
  }
  return useLoad(read, [stock.id], { live: (jobs) => jobs.some(unfinished) });
}

function Outcome({ job, stock }) {
  if (unfinished(job)) return html`<p class="waiting" role="status">Working out the update…</p>`;
  if (!job.result) {
    return html`
      <${Notice} kind="error">
        <strong>The latest update ${job.status === "failed" ? "failed" : "was cancelled"}.</strong>
        ${" "}${job.error && reason(job.error)}
      <//>
    `;
  }
  const { result } = job;
  return html`
    <${Headline} job=${job} />
    ${
      job.request.revision < stock.revision &&
      html`<${Notice}>The stock's data has changed since this update was made.<//>`
    }
    <${CheckNotice} checks=${result.checks} stockId=${stock.id} />
    <${Warnings} of=${result} />
    <${UpdateFacts} result=${result} />
    <${GoalPath} result=${result} targets=${stock.targets} />
  `;
}

export function LatestUpdate({ id, stock }) {
  const more = html`<a href=${link(["forecasts", id])}>Plan a catch, or issue it</a>`;
  const job = useJob(path`forecasts/${id}`);
  return html`
    <${Card} title="The latest update" actions=${job.data?.result && more}>
      <${Loaded} from=${job} show=${(data) => html`<${Outcome} job=${data} stock=${stock} />`} />
    <//>
  `;
}

function forecastCell(job) {
  if (job.status !== "succeeded") return html`<${StatusBadge} status=${job.status} />`;
  return html`
    <span class="strong">${size(job.point, job.measure)}</span>
    ${job.issued && aside(html`<${Badge} kind=${job.issued === "current" ? "done" : ""}>${issuedText(job)}<//>`)}
  `;
}

const issuedText = ({ issued }) => (issued === "current" ? "Issued" : capital(issued));

function asOf({ id, request: { model, year }, created_at: made }) {
  const text = `${model.date ? day(`${LEAP_YEAR}-${model.date}`) : NOTHING}, ${year}`;
  return html`<a href=${link(["forecasts", id])}>${text}</a>${aside(`Made ${moment(made)}`)}`;
}

const COLUMNS = [
  { title: "Counts up to", cell: asOf },
  {
    title: "Series",
    minor: true,
    cell: ({ request: { model } }) => [model.series, model.catch].filter(Boolean).join(" + "),
  },
  { title: "Forecast", numeric: true, cell: forecastCell },
];

export function EarlierUpdates({ jobs }) {
  if (!jobs.length) return null;
  return html`
    <${Card} title="Earlier updates">
      <${LatestRows} label="Earlier updates" columns=${COLUMNS} rows=${jobs} />
    <//>
  `;
}
