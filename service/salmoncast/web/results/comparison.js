// What every model says of the coming year, beside how each has done.

import { RunsChart } from "../charts/runs.js";
import { CheckNotice } from "../data/checks.js";
import { link, setQuery, stockLink } from "../lib/address.js";
import { path } from "../lib/api.js";
import { agesText, figure, level, mainInterval, moment, NOTHING, percent, plural, signedPercent, size, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { scopeFacts } from "../models/summary.js";
import { LoadedPage } from "../pages/missing.js";
import { agesOf, StockFrame } from "../stock/frame.js";
import { modelOfAge, saveAsMethod, assignToAge } from "../stock/method-store.js";
import { ReportDownloads } from "../ui/download.js";
import { SelectField } from "../ui/fields.js";
import { Action } from "../ui/form.js";
import { Card, Facts, Fold } from "../ui/layout.js";
import { Badge, Sentences, Warnings } from "../ui/notices.js";
import { aside, Table, unseen } from "../ui/table.js";
import { OlderData } from "./headline.js";
import { NoResult, startJob, useJob } from "./job.js";
import { estimateColumns } from "./parts.js";

const SCOPE = ["ages", "first_year", "exclude_years", "odds"];

/** A comparison of version 0.1.0 has no `settings`, so the API's label sets its models apart. */
const titleOf = ({ model, label, settings = label === model.name ? [] : [label] }) => ({
  title: modelTitle(model.name),
  options: settings.join("; "),
});

function fullTitle(row) {
  const { title, options } = titleOf(row);
  return options ? `${title} (${options})` : title;
}

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

function isMethod({ method }, request, row) {
  return (
    Boolean(method) && same(method.model, row.model) && SCOPE.every((key) => !(key in request) || same(method[key], request[key]))
  );
}

/** The API's verdict, with models under the names that they have here. */
function verdict({ models, common_years: years, verdict: said, verdict_plain: plain }) {
  const [best, ...others] = models.filter((row) => row.rank);
  if (!others.length) return plain ?? said;
  const close = others.filter((row) => row.close_to_best).length;
  const lead = `Over ${plural(years.length, "year")} up to ${years.at(-1)}, “${fullTitle(best)}” did best`;
  return close
    ? `${lead}, but the record cannot tell it from ${plural(close, "other model")}. They are shaded.`
    : `${lead}, and by more than chance would explain.`;
}

function showRecord(index) {
  setQuery({ model: index });
  document.querySelector("[data-field=record] select").focus();
}

/** The score that sets the ranks. */
const RANKED_ON = {
  mean_abs_log_error: () => ({ title: "Log error", cell: (row) => figure(row.scores.mean_abs_log_error) }),
  mape: () => ({ title: "Average miss", cell: (row) => percent(row.scores.mape) }),
  mae: (measure) => ({ title: "Average miss in size", cell: (row) => size(row.scores.mae, measure) }),
};

/** How often the run fell in the range that the table shows, and then in the others. */
function held({ scores: { coverage, n } }) {
  const main = mainInterval(coverage);
  if (main?.coverage == null) return NOTHING;
  const years = (one) => Math.round(one.coverage * n);
  const others = coverage.filter((one) => one !== main).map((one) => `${level(one.level)}: ${years(one)}`);
  return html`${years(main)} of ${n}${aside(others.join(" · "))}`;
}

function Ranking({ job: { request, result }, stock }) {
  function name(row) {
    const { title, options } = titleOf(row);
    const notes = [options, !row.rank && "too few years to rank"].filter(Boolean).join(" · ");
    const warnings = plural(row.warnings.length, "warning");
    return html`
      <span class="rank">${row.rank ?? NOTHING}</span>
      ${title}
      ${
        row.warnings.length > 0 &&
        html`
          <button
            type="button"
            class="badge warning"
            aria-label="${warnings}: ${fullTitle(row)}"
            onClick=${() => showRecord(result.models.indexOf(row))}
          >
            ${warnings}
          </button>
        `
      }
      ${aside(notes)}
    `;
  }
  const save = (row) =>
    isMethod(stock, request, row)
      ? html`<${Badge} kind="done">The method<//>`
      : html`
          <${Action}
            kind="plain"
            label="Save as method: ${fullTitle(row)}"
            action=${() => saveAsMethod(stock, row.model, request)}
          >
            Save <span class="minor">as method</span>
          <//>
        `;
  const age = request.ages?.length === 1 && agesOf(stock, result.models[0].model.target).length > 1 && request.ages[0];
  const use = (row) =>
    same(modelOfAge(stock, age), row.model)
      ? html`<${Badge} kind="done">In use for age ${age}<//>`
      : row.model.name !== "inseason" &&
        html`
          <${Action}
            kind="plain"
            label="Use this for age ${age}: ${fullTitle(row)}"
            action=${() => assignToAge(stock, age, row.model).then(() => {})}
          >
            Use <span class="minor">this for age ${age}</span>
          <//>
        `;
  const columns = [
    { title: "Rank and model", cell: name },
    ...estimateColumns(result.models, result.measure, (row) => row.forecast),
    { ...RANKED_ON[result.rank_by](result.measure), numeric: true },
    result.rank_by !== "mape" && { ...RANKED_ON.mape(), numeric: true, minor: true },
    { title: "Bias", numeric: true, minor: true, cell: (row) => signedPercent(row.scores.mpe) },
    { title: "Range held", numeric: true, minor: true, cell: held },
    { title: unseen("Save"), cell: (row) => html`${age && use(row)}${save(row)}` },
  ];
  return html`
    <${Table}
      label="Models compared"
      columns=${columns}
      rows=${result.models}
      rowClass=${(row) => (row.close_to_best ? "best" : "")}
    />
    <p class="hint">
      Miss and bias are percent errors in those years, and a positive bias means too high.
      ${
        result.rank_by === "mean_abs_log_error" &&
        " Ranks go by log error, which counts twice too high and half too low alike: 0.2 is a miss by a factor of 1.2."
      }
    </p>
  `;
}

function OneModel({ job: { request, result }, stock, query }) {
  const index = result.models[query.model] ? Number(query.model) : 0;
  const row = result.models[index];
  async function forecast() {
    const scope = Object.fromEntries(SCOPE.map((key) => [key, request[key]]));
    await startJob("forecasts", { stock: stock.id, model: row.model, year: result.year, ...scope });
  }
  return html`
    <${Card} title="One model's record" about="Each past year was forecast from the years before it.">
      <div class="toolbar">
        <${SelectField}
          label="Model"
          name="record"
          value=${index}
          choices=${result.models.map((one, at) => [at, fullTitle(one)])}
          onChange=${(model) => setQuery({ model })}
        />
        <${Action} action=${forecast}>Forecast with this model<//>
      </div>
      <${Warnings} of=${row} />
      <${RunsChart}
        history=${result.history}
        forecasts=${[...row.years, row.forecast]}
        measure=${result.measure}
      />
    <//>
  `;
}

/** A comparison by age is one for each age. The address lists them, as `age:id`. */
function OtherAges({ id, ages }) {
  const tab = ([age, other]) => html`
    <a href=${link(["comparisons", other], { ages })} aria-current=${other === id ? "page" : undefined}>Age ${age}</a>
  `;
  return ages && html`<nav class="tabs" aria-label="Ages compared">${ages.split(",").map((one) => tab(one.split(":")))}</nav>`;
}

function Result({ job, stock, address, query }) {
  const { request, result } = job;
  const downloads = html`
    <${ReportDownloads} address=${address} name="${stock.id}-${result.year}-comparison" word="Word report" />
  `;
  const leftOut = result.left_out.map((one) => `${modelTitle(one.name)}: ${one.reason_plain ?? one.reason}`);
  return html`
    <${Card}
      title="Models compared for the ${result.year} ${words(result.measure)}, ${agesText(result.ages)}"
    >
      <p>${verdict(result)}</p>
      <${OlderData} job=${job} stock=${stock} again=${stockLink(stock.id, "compare", { from: job.id })} />
      <${CheckNotice} checks=${result.checks} stockId=${stock.id} />
      <${Warnings} of=${result} />
      ${result.models.length > 0 && html`<${Ranking} job=${job} stock=${stock} />`}
      ${
        leftOut.length > 0 &&
        html`<${Fold} title="Models left out (${leftOut.length})"><${Sentences} items=${leftOut} /><//>`
      }
    <//>
    ${result.models.length > 0 && html`<${OneModel} job=${job} stock=${stock} query=${query} />`}
    <${Card} title="The settings behind it" actions=${downloads}>
      <${Facts}
        items=${[
          ...scopeFacts(request),
          ["Data", `Revision ${request.revision}`],
          ["Made", moment(job.finished_at)],
        ]}
      />
    <//>
  `;
}

export function ComparisonPage({ id, query }) {
  const address = path`comparisons/${id}`;
  function show(job) {
    const body = (stock) =>
      job.result
        ? html`<${Result} job=${job} stock=${stock} address=${address} query=${query} />`
        : html`
            <${NoResult}
              job=${job}
              address=${address}
              noun="comparison"
              again=${stockLink(stock.id, "compare", { from: job.id })}
            />
          `;
    const withAges = (stock) => html`<${OtherAges} id=${id} ages=${query.ages} />${body(stock)}`;
    return html`<${StockFrame} id=${job.request.stock} tab="compare" show=${withAges} />`;
  }
  return html`<${LoadedPage} what="comparison" from=${useJob(address)} show=${show} />`;
}
