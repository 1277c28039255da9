// Starts a comparison of models.

import { go, link } from "../lib/address.js";
import { post } from "../lib/api.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { useCatalogue } from "../models/catalogue.js";
import { ModelList } from "../models/model-form.js";
import { readModel } from "../models/schema.js";
import { readScope, scopeDraft, ScopeFields } from "../models/scope.js";
import { startJob, useEarlierRequest } from "../results/job.js";
import { JobList } from "../results/job-list.js";
import { Checkbox, NumberField, Radios } from "../ui/fields.js";
import { Form, Submit, useKeptDraft } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { Loaded } from "../ui/notices.js";
import { NeedsData } from "./data.js";
import { agesOf } from "./frame.js";

const WHICH = [
  ["all", "Every model that the data allows"],
  ["chosen", "Models that I choose"],
];

/** One comparison for each age. The first one's page links to them all. */
async function startEachAge(request, ages) {
  const ids = [];
  for (const age of ages) ids.push((await post("comparisons", { ...request, ages: [age] })).id);
  go(link(["comparisons", ids[0]], { ages: ages.map((age, at) => `${age}:${ids[at]}`).join(",") }));
}

/** `earlier` is the request of a comparison to start from. */
function CompareForm({ stock, catalogue, earlier }) {
  const { draft, bind, kept } = useKeptDraft({
    ...scopeDraft(earlier ?? stock.method),
    year: earlier?.year ?? "",
    which: earlier?.models ? "chosen" : "all",
    models: earlier?.models ?? [stock.method?.model ?? { name: catalogue.models[0].name }, { name: "naive" }],
  });
  function chosenModels() {
    if (!draft.models.length) throw parse.fault("models", "Add at least one model.");
    return draft.models.map((model, index) => {
      parse.required(model.name, `models[${index}]`);
      return readModel(model, `models[${index}]`, catalogue.models);
    });
  }
  async function start() {
    const request = { stock: stock.id, year: parse.integer(draft.year, "year"), ...readScope(draft) };
    if (draft.which === "chosen") request.models = chosenModels();
    await (draft.byAge ? startEachAge(request, request.ages ?? agesOf(stock)) : startJob("comparisons", request));
  }
  return html`
    <${Form} action=${start} kept=${kept}>
      <div class="fields">
        <${Radios} label="Models" choices=${WHICH} ...${bind("which")} />
        ${
          draft.which === "chosen" &&
          html`<${ModelList} label="Models to compare" catalogue=${catalogue} ...${bind("models")} />`
        }
      </div>
      <${ScopeFields} ages=${agesOf(stock)} bind=${bind}>
        <${NumberField} label="Year to forecast" placeholder="The coming year" ...${bind("year")} />
      <//>
      ${
        agesOf(stock).length > 1 &&
        html`
          <${Checkbox}
            label="Compare each age by itself"
            hint="Each of the ticked ages gets a ranking of its own, from which you can pick its model."
            ...${bind("byAge")}
          />
        `
      }
      <${Submit}>Compare models<//>
    <//>
  `;
}

export function CompareTab({ stock, query }) {
  const catalogue = useCatalogue(stock.series);
  const earlier = useEarlierRequest("comparisons", query.from);
  if (!stock.series.length) return html`<${NeedsData} stock=${stock} />`;
  const form = (request) => html`
    <${Loaded}
      from=${catalogue}
      show=${(data) => html`<${CompareForm} stock=${stock} catalogue=${data} earlier=${request} />`}
    />
  `;
  return html`
    <${Card}
      title="Compare models"
      about="Each model forecasts the coming year, and is scored on past years that it had not seen."
    >
      <${Loaded} from=${earlier} show=${form} />
    <//>
    <${JobList} title="Earlier comparisons" kind="comparisons" filter=${{ stock: stock.id }} />
  `;
}
