// Earlier jobs, newest first. Their numbers are on their own pages, beside the settings that made them.

import { link } from "../lib/address.js";
import { get } from "../lib/api.js";
import { agesText, capital, day, moment, NOTHING } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { Card } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";
import { aside, Table } from "../ui/table.js";
import { JOB_PATHS, StatusBadge, unfinished } from "./job.js";

const AT_FIRST = 6;
const FETCHED = 100;
const LEAP_YEAR = 2000;
const YEAR_COLUMN = { title: "For", cell: (job) => job.request.year ?? NOTHING };

function modelCell({ request: { model, ages } }) {
  const upTo = model.name === "inseason" && model.date ? `, to ${day(`${LEAP_YEAR}-${model.date}`)}` : "";
  return html`${modelTitle(model.name)}${upTo}${aside(capital(agesText(ages)))}`;
}

/** Nothing is shown while there are none. `keep` picks among the jobs that `filter` finds. */
export function JobList({ title, kind, filter, keep = () => true, about = YEAR_COLUMN }) {
  const [all, setAll] = useState(false);
  const loaded = useLoad(() => get(JOB_PATHS[kind], { ...filter, limit: FETCHED }), [kind, filter], {
    live: ({ items }) => items.some(unfinished),
  });
  const columns = [
    {
      title: "Made",
      cell: (job) => html`<a href=${link([kind, job.id])}>${moment(job.created_at)}</a>`,
    },
    about,
    kind === "forecasts" && { title: "Model", cell: modelCell },
    kind !== "totals" && { title: "Data", minor: true, cell: (job) => `Revision ${job.request.revision}` },
    {
      title: "Status",
      minor: kind === "forecasts",
      cell: (job) => html`<${StatusBadge} status=${job.status} />`,
    },
  ];
  function show({ items }) {
    const jobs = items.filter(keep);
    return (
      jobs.length > 0 &&
      html`
        <${Card} title=${title}>
          <${Table} label=${title} columns=${columns} rows=${all ? jobs : jobs.slice(0, AT_FIRST)} />
          ${
            !all &&
            jobs.length > AT_FIRST &&
            html`
              <div class="actions foot">
                <button type="button" onClick=${() => setAll(true)}>Show the latest ${jobs.length}</button>
              </div>
            `
          }
        <//>
      `
    );
  }
  return (loaded.data || loaded.error) && html`<${Loaded} from=${loaded} show=${show} />`;
}
