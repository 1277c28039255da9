// Issued forecasts beside what happened.

import { RunsChart } from "../charts/runs.js";
import { link } from "../lib/address.js";
import { get } from "../lib/api.js";
import { counted, level, mainInterval, NOTHING, percent, range, signedPercent, size } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { Download } from "../ui/download.js";
import { Card, Facts } from "../ui/layout.js";
import { Badge, Empty, Loaded } from "../ui/notices.js";
import { aside, Table, unseen } from "../ui/table.js";
import { JOB_PATHS } from "./job.js";

const FEWEST_TO_SUM_UP = 2;
const mean = (values) =>
  values.length ? values.reduce((sum, value) => sum + value, 0) / values.length : null;

function outcome(row) {
  const interval = mainInterval(row.intervals);
  if (row.observed === null) return html`<${Badge}>Not yet counted<//>`;
  if (!interval) return NOTHING;
  if (interval.covered) return html`<${Badge} kind="done">Inside the range<//>`;
  return html`<${Badge} kind="warning">${row.observed < interval.lower ? "Below" : "Above"} the range<//>`;
}

function Summary({ scored, items, measure }) {
  const errors = scored.map((row) => row.percent_error).filter((error) => error !== null);
  const inside = scored.filter((row) => mainInterval(row.intervals)?.covered);
  const history = scored.map(({ year, observed }) => ({ year, value: observed }));
  return html`
    <${Facts}
      kind="figures"
      items=${[
        ["Average miss", percent(mean(errors.map(Math.abs)))],
        ["Bias (+ is too high)", signedPercent(mean(errors))],
        ["Inside the range", `${inside.length} of ${scored.length}`],
      ]}
    />
    <${RunsChart} history=${history} forecasts=${items} measure=${measure} />
  `;
}

function Record({ items, kind, measure }) {
  if (!items.length)
    return html`<${Empty}>Nothing has been issued yet. Open a forecast, and issue it from its page.<//>`;
  const scored = items.filter((row) => row.observed !== null);
  function spread(row) {
    const interval = mainInterval(row.intervals);
    return html`${range(interval)}${aside(interval && `${level(interval.level)} range`)}`;
  }
  const memo = (row) => html`
    <${Download}
      kind="plain"
      address="${JOB_PATHS[kind]}/${row.forecast}/report"
      query=${{ format: "docx" }}
      name="${row.stock ?? row.region}-${row.year}.docx"
    >
      ${row.year} memo
    <//>
  `;
  const columns = [
    {
      title: "Year",
      cell: (row) => html`
        <a class="strong" href=${link([kind, row.forecast])}>${row.year}</a>
        ${aside(
          [row.model && kind === "forecasts" && modelTitle(row.model), row.note].filter(Boolean).join(" · "),
        )}
      `,
    },
    { title: "Forecast", numeric: true, cell: (row) => size(row.point) },
    { title: "Range", numeric: true, minor: true, cell: spread },
    { title: "Observed", numeric: true, cell: (row) => counted(row.observed) },
    { title: "Error", numeric: true, cell: (row) => signedPercent(row.percent_error) },
    { title: "Outcome", minor: true, cell: outcome },
    { title: unseen("Memo"), minor: true, cell: memo },
  ];
  return html`
    ${
      scored.length >= FEWEST_TO_SUM_UP &&
      html`<${Summary} scored=${scored} items=${items} measure=${measure} />`
    }
    <${Table} label="Scorecard" columns=${columns} rows=${[...items].sort((a, b) => b.year - a.year)} />
  `;
}

/** `owner` is the API's path of the stock or region. */
export function Scorecard({ owner, kind, measure = "run" }) {
  const loaded = useLoad(() => get(`${owner}/scorecard`), [owner]);
  return html`
    <${Card} title="Scorecard" about="Each issued forecast beside what came back, as the latest data has it.">
      <${Loaded}
        from=${loaded}
        show=${({ items }) => html`<${Record} items=${items} kind=${kind} measure=${measure} />`}
      />
    <//>
  `;
}
