// Today's count in, and the in-season update out. It is laid out for a phone at a weir.

import { DaysChart } from "../charts/season.js";
import { patchSeries } from "../data/editor.js";
import { setQuery, stockLink } from "../lib/address.js";
import { get } from "../lib/api.js";
import { exact, fullDay } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { startJob } from "../results/job.js";
import { JobList } from "../results/job-list.js";
import { NumberField, SelectField, TextField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";
import { Table } from "../ui/table.js";

const DAYS_LISTED = 5;
const DAY = 86_400_000;
const COLUMNS = [
  { title: "Date", cell: (row) => fullDay(row.date) },
  { title: "Count", numeric: true, cell: (row) => exact(row.value) },
];

/** In the user's own time zone. */
function today() {
  const now = new Date();
  return new Date(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate())).toISOString().slice(0, 10);
}

/** The stock's own in-season method if it has one, and otherwise an update of its preseason method. */
function updateModel({ method }, series) {
  const inSeason = method?.model.name === "inseason";
  if (inSeason && method.model.series === series) return { ...method.model, date: undefined, path: true };
  const prior = inSeason ? method.model.prior : method?.model;
  return { name: "inseason", series, prior, target: prior?.target, path: true };
}

function dateHint(date, rows) {
  const stored = rows.find((row) => row.date === date);
  if (stored) return `${exact(stored.value)} is stored for this day. Saving replaces it.`;
  if (date > today()) return "This day is still to come.";
  const missed = (Date.parse(date) - Date.parse(rows.at(-1).date)) / DAY - 1;
  return missed > 0 ? `The last count was on ${fullDay(rows.at(-1).date)}.` : undefined;
}

function CountForm({ stock, series, address }) {
  const { draft, bind } = useDraft({ date: today(), value: "" });
  const model = updateModel(stock, series.name);

  async function store() {
    const row = {
      date: parse.required(draft.date, "date"),
      value: parse.number(parse.required(draft.value, "value"), "value"),
    };
    if (row.value < 0) throw parse.fault("value", "A count cannot be below zero.");
    await patchSeries(address, series, [row]);
  }
  async function submit(what) {
    if (what === "save") await store();
    else if (!parse.isBlank(draft.value))
      throw parse.fault("value", "This count has not been saved. Save it, or clear it.");
    try {
      await startJob("forecasts", { stock: stock.id, model });
    } catch (error) {
      throw what === "save"
        ? new Error(`The count is saved, but there is no update. ${error.message}`)
        : error;
    }
  }
  return html`
    <${Form} action=${submit}>
      <div class="fields pair">
        <${TextField}
          label="Date"
          type="date"
          hint=${dateHint(draft.date, series.observations)}
          ...${bind("date")}
        />
        <${NumberField} label="Count" hint="That day's alone, not the running total." ...${bind("value")} />
      </div>
      <div class="actions stretch">
        <${Submit} value="save">Save and update the forecast<//>
        <${Submit} value="update" kind="">Update without a new count<//>
      </div>
      <p class="hint">Preseason model: ${modelTitle(model.prior?.name ?? "ensemble")}</p>
    <//>
  `;
}

function RecentCounts({ stock, series: { name, observations } }) {
  const { year } = observations.at(-1);
  const all = html`<a href=${stockLink(stock.id, "data", { series: name })}>See or correct all counts</a>`;
  return html`
    <${Card} title="Counts in ${year}" actions=${all}>
      <${DaysChart} rows=${observations.filter((row) => row.year === year)} name=${name} />
      <${Table}
        label="The latest counts"
        columns=${COLUMNS}
        rows=${observations.slice(-DAYS_LISTED).reverse()}
      />
    <//>
  `;
}

function Season({ stock, names, name }) {
  const address = `${stock.address}/series/${encodeURIComponent(name)}`;
  const counts = useLoad(() => get(address), [address]);
  const show = (series) => html`
    <div class="halves">
      <${Card} title="Add a day's count" about=${names.length === 1 && `To the series “${name}”`}>
        ${
          names.length > 1 &&
          html`
            <div class="fields">
              <${SelectField}
                wide
                label="Series"
                choices=${names}
                value=${name}
                onChange=${(next) => setQuery({ series: next })}
              />
            </div>
          `
        }
        <${CountForm} stock=${stock} series=${series} address=${address} />
      <//>
      <${RecentCounts} stock=${stock} series=${series} />
    </div>
    <${JobList}
      title="Earlier updates"
      kind="forecasts"
      filter=${{ stock: stock.id }}
      keep=${(job) => job.request.model.name === "inseason"}
    />
  `;
  return html`<${Loaded} from=${counts} show=${show} />`;
}

export function SeasonTab({ stock, query }) {
  const names = stock.series.filter((one) => one.daily).map((one) => one.name);
  if (!names.length) {
    return html`
      <${Card}
        title="No daily counts yet"
        about="An update learns the run's timing from earlier seasons. Add their daily counts first."
      >
        <a class="button primary" href=${stockLink(stock.id, "import")}>Add files</a>
      <//>
    `;
  }
  const name = [query.series, stock.method?.model.series, names[0]].find((one) => names.includes(one));
  return html`<${Season} stock=${stock} names=${names} name=${name} />`;
}
