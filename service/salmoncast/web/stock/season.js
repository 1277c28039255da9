// Today's count in, and the in-season update out. It is laid out for a phone at a weir.

import { DaysChart } from "../charts/season.js";
import { setQuery, stockLink } from "../lib/address.js";
import { get } from "../lib/api.js";
import { day, exact, fullDay, plural } from "../lib/format.js";
import { together, useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html, useState } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { choicesOf, optionHint, optionLabel } from "../models/labels.js";
import { NumberField, SelectField, TextField } from "../ui/fields.js";
import { Action, Form, Submit, useDraft } from "../ui/form.js";
import { Card, Fold } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";
import { Table, unseen } from "../ui/table.js";
import { today, useDaySaver, useToday } from "./season-day.js";
import { EarlierUpdates, LatestUpdate, useUpdates } from "./season-updates.js";

const DAYS_LISTED = 5;
const DAY = 86_400_000;
const NO_CATCH = "-";
const CATCH_NAME = /catch|harvest|land(ed|ing)/;
const DATINGS = [
  [null, "Found from the data"],
  ...choicesOf("dated_by", ["day", "period_end", "period_start"]),
];

/** The stock's own in-season method if it has one, and otherwise an update of its preseason method. */
function startingModel({ method }, series, updates) {
  const own = method?.model.name === "inseason" ? method.model : null;
  if (own?.series === series) return own;
  const prior = own ? own.prior : method?.model;
  // Without a method to hold them, the river's settings carry on from its last update.
  const last = updates.find((job) => job.request.model.series === series && job.status === "succeeded");
  const { catch: landed, travel_days, season_end, dated_by } = last?.request.model ?? {};
  return {
    name: "inseason",
    series,
    prior,
    target: prior?.target,
    catch: landed,
    travel_days,
    season_end,
    dated_by,
  };
}

/** What the page's address says wins, so that a bookmark keeps a weir's settings. */
function updateModel(start, query) {
  const landed = query.catch === NO_CATCH ? null : (query.catch ?? start.catch);
  const model = { ...start, date: undefined, path: true, catch: landed === start.series ? null : landed };
  if (query.travel_days) model.travel_days = query.travel_days;
  if (!model.catch) model.travel_days = 0;
  return {
    ...model,
    season_end: query.season_end ?? start.season_end,
    dated_by: query.dated_by ?? start.dated_by,
  };
}

function settingsText({ series, catch: landed, travel_days: travel, season_end: end }) {
  const below = landed
    ? `, with the catch in “${landed}”${travel > 0 ? `, ${plural(Number(travel), "day")} below it` : ""}`
    : "";
  return `To the series “${series}”${below}.${end ? ` The season ends on ${end}.` : ""}`;
}

function dateHint(date, rows) {
  const stored = rows.find((row) => row.date === date);
  if (stored) return `${exact(stored.value)} is stored for this day.`;
  if (date > today()) return "This day is still to come.";
  const last = rows.findLast((row) => row.date < date);
  return last && Date.parse(date) - Date.parse(last.date) > DAY
    ? `The last count was on ${fullDay(last.date)}.`
    : undefined;
}

function readFish(typed, field) {
  const value = parse.number(typed, field);
  if (value < 0) throw parse.fault(field, "It cannot be below zero.");
  return value;
}

/** `done` says what became of the day, which stands whatever becomes of the update. */
function outcome(done, { error }) {
  if (error) throw new Error(`${done} There is no update: ${error.plain ?? error.detail}`.trim());
  return done;
}

function CountForm({ stock, model, rows }) {
  const now = useToday();
  const { draft, bind, change } = useDraft({ date: null, value: "", landed: "" });
  const { save, dialog } = useDaySaver(stock);
  const date = draft.date ?? now;
  // The date follows the clock until something is typed. From then on, what the user saw is what is saved.
  const typedIn = (field) => ({ ...bind(field), onChange: (text) => change({ [field]: text, date }) });

  async function submit(what) {
    const typed = [
      [model.series, readFish(draft.value, "value")],
      [model.catch, model.catch ? readFish(draft.landed, "landed") : null],
    ];
    const values = Object.fromEntries(typed.filter(([, value]) => value !== null));
    const any = Object.keys(values).length > 0;
    if (what === "save" && !any) parse.required(draft.value, "value");
    if (what === "update" && any)
      throw parse.fault("value", "This day has not been saved. Save it, or clear it.");
    const reply = await save({ date: parse.required(date, "date"), values, update: model });
    if (!reply) throw new Error("Nothing was saved.");
    change({ date: null, value: "", landed: "" });
    if (!any) return outcome("", reply) || "The update is below.";
    const saved = Object.entries(values).map(([name, value]) => `${exact(value)} in ${name}`);
    return outcome(
      `${reply.already ? "Already saved" : "Saved"} for ${fullDay(date)}: ${saved.join(" and ")}.`,
      reply,
    );
  }
  return html`
    <${Form} action=${submit}>
      <div class="fields pair">
        <${TextField}
          label="Date"
          type="date"
          hint=${dateHint(date, rows)}
          ...${bind("date")}
          value=${date}
        />
        <${NumberField}
          label="Count"
          hint="That day's alone, not the running total."
          ...${typedIn("value")}
        />
        ${
          model.catch &&
          html`<${NumberField} label="Catch" hint="Type 0 for a closed day." ...${typedIn("landed")} />`
        }
      </div>
      <div class="actions stretch">
        <${Submit} value="save">Save and update the forecast<//>
        <${Submit} value="update" kind="">Update without a new count<//>
      </div>
    <//>
    ${dialog}
  `;
}

function River({ names, model }) {
  const setting = (key) => ({ label: optionLabel(key), hint: optionHint(key), value: model[key] ?? null });
  const others = names.filter((name) => name !== model.series);
  const typed = (key) => ({ onChange: (text) => setQuery({ [key]: text.trim() || null }) });
  return html`
    <${Fold} title="Series and settings">
      <div class="fields">
        <${SelectField}
          label="Series"
          choices=${names}
          value=${model.series}
          onChange=${(series) => setQuery({ series })}
        />
        <${SelectField}
          ...${setting("catch")}
          choices=${[[null, "None"], ...others]}
          onChange=${(name) => setQuery({ catch: name ?? NO_CATCH })}
        />
        ${
          model.catch &&
          html`<${Setting}
            label="Days from the fishery to the count"
            value=${model.travel_days}
            ...${typed("travel_days")}
          />`
        }
        <${Setting} ...${setting("season_end")} ...${typed("season_end")} />
        <${SelectField}
          ...${setting("dated_by")}
          choices=${DATINGS}
          onChange=${(way) => setQuery({ dated_by: way })}
        />
      </div>
      <p class="hint">
        Preseason model: ${modelTitle(model.prior?.name ?? "ensemble")}. To keep these settings for everybody,
        open an update and save it as the method.
      </p>
    <//>
  `;
}

/** It keeps what is being typed, which a blank would otherwise swap for the method's own value. */
function Setting({ value, onChange, ...field }) {
  const [text, setText] = useState(null);
  function type(next) {
    setText(next);
    onChange(next);
  }
  return html`<${TextField}
    ...${field}
    value=${text ?? value}
    onChange=${type}
    onBlur=${() => setText(null)}
  />`;
}

function RecentDays({ stock, model, counts, catches }) {
  const { save, dialog } = useDaySaver(stock);
  const [said, setSaid] = useState("");
  const [count, landed] = [counts, catches].map((rows) => new Map(rows.map((row) => [row.date, row.value])));
  const dates = [...new Set([...count.keys(), ...landed.keys()])].sort();
  const { year } = counts.findLast((row) => row.date <= today()) ?? counts.at(-1);
  async function remove(date) {
    const values = { [model.series]: null, ...(model.catch && { [model.catch]: null }) };
    const reply = await save({ date, values, update: model });
    const noUpdate = reply?.error ? ` There is no update: ${reply.error.plain ?? reply.error.detail}` : "";
    setSaid(reply ? `${fullDay(date)} is removed.${noUpdate}` : "");
  }
  const columns = [
    { title: "Date", cell: (date) => (date.startsWith(year) ? day(date) : fullDay(date)) },
    { title: "Count", numeric: true, cell: (date) => exact(count.get(date)) },
    model.catch && { title: "Catch", numeric: true, cell: (date) => exact(landed.get(date)) },
    {
      title: unseen("Remove"),
      cell: (date) =>
        html`<${Action} kind="plain" label="Remove ${fullDay(date)}" action=${() => remove(date)}>Remove<//>`,
    },
  ];
  const all = html`<a href=${stockLink(stock.id, "data", { series: model.series })}
    >See or correct all counts</a
  >`;
  return html`
    <${Card} title="Counts in ${year}" actions=${all}>
      <${DaysChart} rows=${counts.filter((row) => row.year === year)} name=${model.series} />
      <${Table}
        label="The latest counts"
        columns=${columns}
        rows=${dates.slice(-DAYS_LISTED).reverse()}
        rowKey=${(date) => date}
      />
      <div role="status">${said && html`<p class="notice">${said}</p>`}</div>
      ${dialog}
    <//>
  `;
}

function Season({ stock, names, name, query, updates }) {
  const model = updateModel(startingModel(stock, name, updates), query);
  const rowsOf = async (one) =>
    one ? (await get(`${stock.address}/series/${encodeURIComponent(one)}`)).observations : [];
  const days = useLoad(
    () => together({ counts: rowsOf(name), catches: rowsOf(model.catch) }),
    [name, model.catch, updates[0]?.id],
  );
  const latest = updates.find((job) => job.request.model.series === name);
  const rows = days.data ?? (days.error ? undefined : days.earlier);
  return html`
    <div class="halves">
      <${Card} title="Add a day's count" about=${settingsText(model)}>
        <${CountForm} stock=${stock} model=${model} rows=${days.data?.counts ?? []} />
        <${River} names=${names} model=${model} />
      <//>
      ${latest && html`<${LatestUpdate} key=${latest.id} id=${latest.id} stock=${stock} />`}
    </div>
    <div class="halves">
      <${Loaded}
        from=${{ ...days, data: rows }}
        show=${(data) => html`<${RecentDays} stock=${stock} model=${model} ...${data} />`}
      />
      <${EarlierUpdates} jobs=${updates} />
    </div>
  `;
}

function Seasons({ stock, names, query }) {
  const updates = useUpdates(stock);
  // A phone's signal comes and goes. The form must stay, with what is typed in it, when a list cannot be read.
  const jobs = updates.data ?? updates.earlier;
  if (!jobs) return html`<${Loaded} from=${updates} />`;
  const wanted = [query.series, stock.method?.model.series, jobs[0]?.request.model.series];
  const name = [...wanted, names.find((one) => !CATCH_NAME.test(one)), names[0]].find((one) =>
    names.includes(one),
  );
  return html`<${Season} stock=${stock} names=${names} name=${name} query=${query} updates=${jobs} />`;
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
  return html`<${Seasons} stock=${stock} names=${names} query=${query} />`;
}
