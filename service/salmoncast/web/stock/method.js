// A stock's method: the model and data that its forecasts use unless they are told otherwise.

import { stockLink } from "../lib/address.js";
import { get } from "../lib/api.js";
import { useCanWrite } from "../lib/key.js";
import { useLoad } from "../lib/load.js";
import { html, useState } from "../lib/view.js";
import { loadModels, modelTitle, useCatalogue } from "../models/catalogue.js";
import { ModelForm } from "../models/model-form.js";
import { readModel } from "../models/schema.js";
import { readScope, scopeDraft, ScopeFields } from "../models/scope.js";
import { settingFacts } from "../models/summary.js";
import { Building, Trial } from "../models/trial.js";
import { startJob } from "../results/job.js";
import { Confirm } from "../ui/confirm.js";
import { Checkbox } from "../ui/fields.js";
import { Action, Form, Submit, useDraft } from "../ui/form.js";
import { Card, Facts } from "../ui/layout.js";
import { Loaded, Notice, Prose } from "../ui/notices.js";
import { agesOf } from "./frame.js";
import { CopyMethod, SaveMethodFile } from "./method-sharing.js";
import { removeMethod, storeMethod } from "./method-store.js";

/** The same method as a model for each age, from which to go on age by age. */
function byAge(model) {
  const { name, target } = model;
  if (name === "inseason") return { ...model, prior: byAge(model.prior) };
  return name === "per_age" ? model : { name: "per_age", target, otherwise: model };
}

function MethodForm({ stock, catalogue, ageByAge, onClose }) {
  const [opened] = useState(stock); // the draft is of this method, whatever is read later
  const { method } = opened;
  const saved = method?.model ?? { name: catalogue.models[0].name };
  const { draft, bind } = useDraft({
    ...scopeDraft(method),
    model: ageByAge ? byAge(saved) : saved,
    refresh: method?.refresh ?? false,
  });
  async function save() {
    const model = readModel(draft.model, "model", catalogue.models);
    await storeMethod(opened, { model, ...readScope(draft), refresh: draft.refresh });
    onClose();
  }
  const ages = agesOf(stock, draft.model.target);
  const building = { stock, models: catalogue.models, ages: draft.ages ?? ages, scope: () => readScope(draft) };
  return html`
    <${Form} action=${save}>
      <${Building.Provider} value=${building}>
        <${ModelForm} label="Model" catalogue=${catalogue} ...${bind("model")} />
        <h3>Ages and years</h3>
        <${ScopeFields} ages=${ages} bind=${bind} />
        <${Trial} name="model" value=${draft.model} />
      <//>
      <${Checkbox} label="Forecast again whenever the data changes" ...${bind("refresh")} />
      <div class="actions">
        <${Submit}>Save the method<//>
        <button type="button" onClick=${onClose}>Cancel</button>
      </div>
    <//>
  `;
}

function Saved({ stock, edit }) {
  const { method } = stock;
  const { data: models = [] } = useLoad(loadModels, []);
  const about = models.find((model) => model.name === method.model.name)?.description.split("\n\n")[0];
  const failure = useLoad(() => get(`${stock.address}/method/refresh`), [stock.id]).data?.error;
  const forecast = () => startJob("forecasts", { stock: stock.id });
  return html`
    <h3 class="named">${modelTitle(method.model.name)}</h3>
    ${about && html`<p class="quiet"><${Prose} text=${about} /></p>`}
    <${Facts}
      items=${[
        ...settingFacts(method).slice(1),
        ["When the data changes", method.refresh ? "It forecasts again" : "It waits to be run"],
      ]}
    />
    ${
      failure &&
      html`
        <${Notice} kind="warning">
          The last change of data could not be forecast.
          <${Prose} text=${failure.detail} />
        <//>
      `
    }
    <div class="actions">
      <${Action} kind="primary" action=${forecast}>Forecast with this method<//>
      ${edit}
      <${CopyMethod} stock=${stock} />
      <${SaveMethodFile} stock=${stock} />
      <${Confirm}
        verb="Remove the method"
        question="Remove this stock's method?"
        action=${() => removeMethod(stock)}
        consequence="New forecasts will use the default model on all the data. Earlier ones stay."
      />
    </div>
  `;
}

export function MethodTab({ stock }) {
  const catalogue = useCatalogue(stock.series);
  const [editing, setEditing] = useState(false);
  const canWrite = useCanWrite();
  const edit = html`
    <button type="button" disabled=${!canWrite} onClick=${() => setEditing(true)}>
      ${stock.method ? "Change it" : "Choose a model"}
    </button>
    ${
      agesOf(stock).length > 1 &&
      html`<button type="button" disabled=${!canWrite} onClick=${() => setEditing("by age")}>Build it age by age</button>`
    }
  `;
  const form = (data) => html`
    <${MethodForm} stock=${stock} catalogue=${data} ageByAge=${editing === "by age"} onClose=${() => setEditing(false)} />
  `;
  const none = html`
    <p>None is saved, so the default model is used, on all ages and years.</p>
    <div class="actions">
      <a class="button primary" href=${stockLink(stock.id, "compare")}>Compare models</a>
      ${edit}
    </div>
  `;
  return html`
    <${Card} title="This stock's method" about="New forecasts and regional totals start from it.">
      ${
        editing
          ? html`<${Loaded} from=${catalogue} show=${form} />`
          : stock.method
            ? html`<${Saved} stock=${stock} edit=${edit} />`
            : none
      }
    <//>
  `;
}
