// Starts a forecast. Its result has a page of its own, so no number ever stands beside this form.

import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { useCatalogue } from "../models/catalogue.js";
import { ModelForm } from "../models/model-form.js";
import { readModel } from "../models/schema.js";
import { readScope, scopeDraft, ScopeFields } from "../models/scope.js";
import { startJob, useEarlierRequest } from "../results/job.js";
import { JobList } from "../results/job-list.js";
import { NumberField, TextField } from "../ui/fields.js";
import { Form, Submit, useKeptDraft } from "../ui/form.js";
import { Card, Fold } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";
import { NeedsData } from "./data.js";
import { agesOf } from "./frame.js";

const PERCENT = 100;

function firstDraft(source, models) {
  return {
    ...scopeDraft(source),
    model: source?.model ?? { name: models[0].name },
    year: source?.year ?? "",
    thresholds: source?.thresholds?.join(", ") ?? "",
    levels: source?.levels?.map((level) => Number((PERCENT * level).toPrecision(12))).join(", ") ?? "",
    seed: source?.seed ?? "",
  };
}

function readRequest(draft, models) {
  const levels = parse.numberList(draft.levels.replaceAll("%", ""), "levels");
  if (levels.some((level) => level < 1 || level >= PERCENT))
    throw parse.fault("levels", "Write percentages, such as 80, 95.");
  return {
    model: readModel(draft.model, "model", models),
    year: parse.integer(draft.year, "year"),
    ...readScope(draft),
    thresholds: parse.numberList(draft.thresholds, "thresholds"),
    levels: levels.length ? levels.map((level) => level / PERCENT) : undefined,
    seed: parse.integer(draft.seed, "seed") ?? undefined,
  };
}

function ForecastForm({ stock, catalogue, source }) {
  const { draft, bind, kept } = useKeptDraft(() => firstDraft(source, catalogue.models));
  const start = () => startJob("forecasts", { stock: stock.id, ...readRequest(draft, catalogue.models) });
  return html`
    <${Form} action=${start} kept=${kept}>
      <${ModelForm} label="Model" catalogue=${catalogue} ...${bind("model")} />
      <h3>Ages and years</h3>
      <${ScopeFields} ages=${agesOf(stock, draft.model.target)} bind=${bind}>
        <${NumberField} label="Year to forecast" placeholder="The coming year" ...${bind("year")} />
      <//>
      <${Fold} title="Odds, ranges and seed">
        <div class="fields">
          <${TextField}
            label="Give the odds of"
            hint="Sizes besides the stock's targets, such as 20,000; 35,000."
            ...${bind("thresholds")}
          />
          <${TextField} label="Ranges (%)" placeholder="50, 80, 90" ...${bind("levels")} />
          <${NumberField}
            label="Seed"
            placeholder="1"
            hint="The same seed gives the same random draws."
            ...${bind("seed")}
          />
        </div>
      <//>
      <${Submit}>Run the forecast<//>
    <//>
  `;
}

export function ForecastTab({ stock, query: { from } }) {
  const catalogue = useCatalogue(stock.series);
  const earlier = useEarlierRequest("forecasts", from);
  if (!stock.series.length) return html`<${NeedsData} stock=${stock} />`;
  const about = from
    ? "The form starts from an earlier forecast's settings, and uses the latest data."
    : stock.method
      ? "The form starts from this stock's method."
      : "The default model suits most stocks, and needs no settings.";
  const form = (request) => html`
    <${Loaded}
      from=${catalogue}
      show=${(data) => html`
        <${ForecastForm} stock=${stock} catalogue=${data} source=${request ?? stock.method} />
      `}
    />
  `;
  return html`
    <${Card} title="New forecast" about=${about}><${Loaded} from=${earlier} show=${form} /><//>
    <${JobList} title="Earlier forecasts" kind="forecasts" filter=${{ stock: stock.id }} />
  `;
}
