// Issued forecasts beside what happened.

import { RunsChart } from "../charts/runs.js";
import { link } from "../lib/address.js";
import { get } from "../lib/api.js";
import { agesText, capital, counted, day, level, mainInterval, NOTHING, percent, range, signedPercent, size, words } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { IssueFile, IssueHistory } from "../record/issues.js";
import { Card, Facts } from "../ui/layout.js";
import { Badge, Empty, Loaded } from "../ui/notices.js";
import { aside, Table, unseen } from "../ui/table.js";

const FEWEST_TO_SUM_UP = 2;
const mean = (values) =>
  values.length ? values.reduce((sum, value) => sum + value, 0) / values.length : null;

function outcome(row) {
  const interval = mainInterval(row.intervals);
  if (row.observed === null)
    return html`<${Badge}>${row.unscored ? "Not scored" : "Not yet counted"}<//>${aside(row.unscored)}`;
  if (row.after_the_run) return html`<${Badge} kind="warning">Issued after the run was in<//>`;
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

/** Which fish the row is scored against. */
function counts({ series, ages, measure, counted: parts }) {
  if (!parts) return `${capital(words(series === "returns" ? measure : series))}, ${agesText(ages)}`;
  const each = new Set(parts.map((part) => `${words(part.series)}, ${agesText(part.ages)}`));
  return capital([...each].join("; "));
}

function Scores({ label, items, kind, measure, sumUp }) {
  const tested = items.filter((row) => !row.after_the_run);
  const scored = tested.filter((row) => row.observed !== null);
  function spread(row) {
    const interval = mainInterval(row.intervals);
    return html`${range(interval, row.measure)}${aside(interval && `${level(interval.level)} range`)}`;
  }
  function year(row) {
    const text = `${row.year}${row.inseason_date ? `, as of ${day(row.inseason_date)}` : ""}`;
    const stands = row.status === "current"; // another's forecast may have been deleted
    const notes = [kind === "forecasts" && modelTitle(row.model), row.note, !stands && "since replaced"];
    return html`
      ${stands ? html`<a class="strong" href=${link([kind, row.forecast])}>${text}</a>` : html`<strong>${text}</strong>`}
      ${aside(counts(row))}${aside(notes.filter(Boolean).join(" · "))}
    `;
  }
  const columns = [
    { title: "Year", cell: year },
    { title: "Forecast", numeric: true, cell: (row) => size(row.point, row.measure) },
    { title: "Range", numeric: true, minor: true, cell: spread },
    { title: "Observed", numeric: true, cell: (row) => counted(row.observed, row.measure) },
    {
      title: "Error",
      numeric: true,
      cell: (row) => html`${signedPercent(row.percent_error)}${aside(row.after_the_run && "with hindsight")}`,
    },
    { title: "Outcome", minor: true, cell: outcome },
    {
      title: unseen("Memo"),
      minor: true,
      cell: (row) => html`<${IssueFile} issue=${row} format="docx">${row.year} memo<//>`,
    },
  ];
  return (
    items.length > 0 &&
    html`
      <h3>${label}</h3>
      ${
        sumUp &&
        scored.length >= FEWEST_TO_SUM_UP &&
        html`<${Summary} scored=${scored} items=${tested} measure=${measure} />`
      }
      <${Table} label=${label} columns=${columns} rows=${[...items].reverse()} rowKey=${({ id }) => id} />
    `
  );
}

/** `owner` is the API's path of the stock or region. */
export function Scorecard({ owner, kind, measure = "run" }) {
  const loaded = useLoad(() => get(`${owner}/scorecard`), [owner]);
  function show({ items, preseason, inseason }) {
    const late = items.filter(({ id, timing }) => timing === "preseason" && !preseason.some((one) => one.id === id));
    const before = [...preseason, ...late].sort((a, b) => a.year - b.year);
    if (!before.length && !inseason.length)
      return html`<${Empty}>Nothing has been issued yet. Open a forecast, and issue it from its page.<//>`;
    return html`
      <${Scores} label="Preseason forecasts" items=${before} kind=${kind} measure=${measure} sumUp />
      <${Scores} label="In-season updates" items=${inseason} kind=${kind} measure=${measure} />
    `;
  }
  return html`
    <${Card} title="Scorecard" about="Each issued forecast beside what came back, as the latest data has it.">
      <${Loaded} from=${loaded} show=${show} />
    <//>
    <${IssueHistory} owner=${owner} />
  `;
}
