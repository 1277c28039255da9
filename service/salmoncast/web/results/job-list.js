// Earlier jobs, newest first.

import { link } from "../lib/address.js";
import { get } from "../lib/api.js";
import { agesText, capital, day, moment, NOTHING, plural, size, words } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { Card } from "../ui/layout.js";
import { Badge, Loaded } from "../ui/notices.js";
import { aside, LatestRows } from "../ui/table.js";
import { JOB_PATHS, reason, StatusBadge, unfinished } from "./job.js";

const FETCHED = 100;
const YEAR_COLUMN = { title: "For", cell: (job) => job.request.year ?? job.year ?? NOTHING };

const ISSUES = { current: ["done", "Issued"], replaced: ["", "Issued, then replaced"], withdrawn: ["", "Withdrawn"] };

function modelCell({ request: { model, ages }, inseason_date: date }) {
  return html`${modelTitle(model.name)}${date && `, to ${day(date)}`}${aside(capital(agesText(ages)))}`;
}

function statusCell({ status, issued, error }) {
  const [kind, text] = ISSUES[issued] ?? [];
  const badge = text ? html`<${Badge} kind=${kind}>${text}<//>` : html`<${StatusBadge} status=${status} />`;
  return html`<div class="badges">${badge}</div>${aside(error && reason(error))}`;
}

function tally({ succeeded, unsuccessful, stocks }) {
  return html`${succeeded} of ${plural(stocks, "stock")}${aside(unsuccessful > 0 && `${unsuccessful} with no forecast`)}`;
}

const POINT = {
  title: "Forecast",
  numeric: true,
  cell: ({ point, measure }) =>
    html`<span class="strong">${size(point, measure)}</span>${aside(measure && words(measure))}`,
};
const REVISION = { title: "Data", minor: true, cell: (job) => `Revision ${job.request.revision}` };
/** What each kind of job shows besides when it was made, what for, and its status. */
const COLUMNS = {
  forecasts: [POINT, { title: "Model", minor: true, cell: modelCell }, REVISION],
  totals: [POINT],
  batches: [{ title: "Forecasts", cell: tally }],
};

/** Nothing is shown while there are none. `keep` picks among the jobs that `filter` finds. */
export function JobList({ title, kind, filter, keep = () => true, about = YEAR_COLUMN }) {
  const loaded = useLoad(() => get(JOB_PATHS[kind], { ...filter, limit: FETCHED }), [kind, filter], {
    live: ({ items }) => items.some(unfinished),
  });
  const made = (job) => html`
    <a class="made" href=${link([kind, job.id])}>${moment(job.created_at)}</a>
    ${aside(job.created_by_name)}
    ${kind === "forecasts" && html`<span class="on-phone">${job.request.year}: ${modelCell(job)}</span>`}
  `;
  const columns = [
    { title: "Made", cell: made },
    { ...about, minor: kind === "forecasts" },
    ...(COLUMNS[kind] ?? [REVISION]),
    { title: "Status", cell: statusCell },
  ];
  function show({ items }) {
    const jobs = items.filter(keep);
    return (
      jobs.length > 0 &&
      html`
        <${Card} title=${title}>
          <${LatestRows} label=${title} columns=${columns} rows=${jobs} />
        <//>
      `
    );
  }
  return (loaded.data || loaded.error) && html`<${Loaded} from=${loaded} show=${show} />`;
}
