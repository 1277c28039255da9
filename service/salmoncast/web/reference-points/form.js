// Starts a fit of a stock's reference points.

import { exact } from "../lib/format.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { AgesField } from "../models/scope.js";
import { startJob, useEarlierRequest } from "../results/job.js";
import { JobList } from "../results/job-list.js";
import { NeedsData } from "../stock/data.js";
import { agesOf } from "../stock/frame.js";
import { Checkbox, NumberField, Radios, SelectField, TextField } from "../ui/fields.js";
import { Form, Submit, useKeptDraft } from "../ui/form.js";
import { Card, Fold } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";

export const KIND = "reference-points";
export const MODELS = new Map([
  ["brood_table", "Brood table"],
  ["state_space", "State-space"],
]);
const HINTS = {
  brood_table: "Takes each complete brood's spawners and recruits as exact.",
  state_space: "Takes spawners, harvest and ages with their errors, and allows missing years.",
};
const USUAL_DRAWS = { brood_table: 10_000, state_space: 4000 };
const LINES = [
  [null, "All years"],
  ["odd", "Odd years"],
  ["even", "Even years"],
];

const typed = (value) => (value == null ? "" : exact(value));

/** `request` is that of an earlier fit, or empty. */
const draftOf = (request) => ({
  model: request.model ?? "brood_table",
  ar1: request.ar1 ?? true,
  bias_correction: request.bias_correction ?? true,
  median: typed(request.s_max_prior?.median),
  log_sd: typed(request.s_max_prior?.log_sd),
  age_sample_size: typed(request.age_sample_size),
  ages: request.ages ?? null,
  return_age: request.return_age ?? "",
  line: request.line ?? null,
  first_brood: request.first_brood ?? "",
  last_brood: request.last_brood ?? "",
  exclude_broods: request.exclude_broods?.join(", ") ?? "",
  exclude_years: request.exclude_years?.join(", ") ?? "",
  draws: request.draws === USUAL_DRAWS[request.model] ? "" : typed(request.draws),
});

function readPrior({ median, log_sd }) {
  if (parse.isBlank(median) && parse.isBlank(log_sd)) return null;
  const read = (text, field) => parse.number(parse.required(text, field), field);
  return { median: read(median, "s_max_prior.median"), log_sd: read(log_sd, "s_max_prior.log_sd") };
}

function readRequest(draft) {
  if (draft.ages?.length === 0) throw parse.fault("ages", "Tick at least one age.");
  const { model, ar1, bias_correction, ages, line } = draft;
  const wholes = ["return_age", "first_brood", "last_brood", "draws"];
  const request = {
    model,
    ar1,
    bias_correction,
    ages,
    line,
    s_max_prior: readPrior(draft),
    age_sample_size: model === "state_space" ? parse.number(draft.age_sample_size, "age_sample_size") : null,
    exclude_broods: parse.yearList(draft.exclude_broods, "exclude_broods"),
    exclude_years: parse.yearList(draft.exclude_years, "exclude_years"),
    ...Object.fromEntries(wholes.map((field) => [field, parse.integer(draft[field], field)])),
  };
  return Object.fromEntries(Object.entries(request).filter(([, value]) => value !== null));
}

function FitForm({ stock, earlier }) {
  const { draft, bind, kept } = useKeptDraft(draftOf(earlier));
  const ages = agesOf(stock);
  const pink = stock.species === "pink";
  const asksAge = earlier.return_age || (!ages.length && !pink && stock.series.some((one) => one.name === "returns"));
  return html`
    <${Form} action=${() => startJob(KIND, { stock: stock.id, ...readRequest(draft) })} kept=${kept}>
      <div class="fields">
        <${Radios} label="Model" choices=${[...MODELS]} hint=${HINTS[draft.model]} ...${bind("model")} />
        <${Checkbox}
          label="Good and bad broods come in spells"
          hint="Part of each brood's residual carries over to the next (AR1)."
          ...${bind("ar1")}
        />
        <${Checkbox}
          label="Correct from median to mean recruits"
          hint="Alaska does, and the Fraser does not. It usually raises Smsy."
          ...${bind("bias_correction")}
        />
        <${AgesField} label="Ages that count as recruits" ages=${ages} ...${bind("ages")} />
        ${(pink || earlier.line) && html`<${SelectField} label="Line" choices=${LINES} ...${bind("line")} />`}
        ${
          asksAge &&
          html`<${NumberField} label="Age at return" hint="The returns have no ages." ...${bind("return_age")} />`
        }
        <${NumberField} label="First brood" placeholder="All" ...${bind("first_brood")} />
        <${NumberField} label="Last brood" placeholder="All" ...${bind("last_brood")} />
        <${TextField}
          label="Broods to leave out"
          placeholder="None"
          hint="Such as 2005, 2019-2021."
          ...${bind("exclude_broods")}
        />
        <${TextField} label="Return years to leave out" placeholder="None" ...${bind("exclude_years")} />
      </div>
      <${Fold} title="Prior and sampling" open=${Boolean(earlier.s_max_prior)}>
        <div class="fields">
          <${NumberField}
            label="Prior median of Smax"
            placeholder="None"
            hint="The spawners that give the most recruits, as from a study of the habitat."
            ...${bind("median", "s_max_prior.median")}
          />
          <${NumberField}
            label="Its log SD"
            hint="0.5 allows about a factor of two either way."
            ...${bind("log_sd", "s_max_prior.log_sd")}
          />
          ${
            draft.model === "state_space" &&
            html`<${NumberField} label="Fish aged in a year" placeholder="100" ...${bind("age_sample_size")} />`
          }
          <${NumberField} label="Draws" placeholder=${exact(USUAL_DRAWS[draft.model])} ...${bind("draws")} />
        </div>
      <//>
      <${Submit}>Fit the curve<//>
    <//>
  `;
}

const FIT_COLUMN = { title: "Model", cell: (job) => MODELS.get(job.request.model) };

export function ReferencePointsTab({ stock, query }) {
  const earlier = useEarlierRequest(KIND, query.from);
  if (!stock.series.length) return html`<${NeedsData} stock=${stock} />`;
  return html`
    <${Card}
      title="Reference points"
      about="A Ricker curve through spawners and recruits shows which escapements give the most yield. It informs the goal, and never changes it."
    >
      <${Loaded} from=${earlier} show=${(request) => html`<${FitForm} stock=${stock} earlier=${request ?? {}} />`} />
    <//>
    <${JobList} title="Earlier fits" kind=${KIND} filter=${{ stock: stock.id }} about=${FIT_COLUMN} />
  `;
}
