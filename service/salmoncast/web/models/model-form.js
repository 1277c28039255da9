// The form for any model, built from its schema. Models within models (members, a prior) use it again.

import { capital, words } from "../lib/format.js";
import { html, useContext } from "../lib/view.js";
import { Checkbox, Checkboxes, Group, NumberField, SelectField, TextField } from "../ui/fields.js";
import { Fold } from "../ui/layout.js";
import { modelTitle } from "./catalogue.js";
import { choicesOf } from "./labels.js";
import { blank, optionsOf, shown } from "./schema.js";
import { equationText } from "./summary.js";
import { Building, Trial } from "./trial.js";

const YES_OR_NO = [
  [null, "Default"],
  [true, "Yes"],
  [false, "No"],
];
/** What most users set, in order. The other options of these are folded away. */
const MAIN = {
  regression: ["terms", "response"],
  best_of: ["candidates", "subsets", "rank_by", "years", "keep", "weights"],
  inseason: ["series", "catch", "travel_days", "season_end", "date", "path", "prior"],
  per_age: ["models", "otherwise"],
  term: ["series", "timing", "offset", "year", "log", "terms"],
};
const orNone = (option, choices) => (option.nullable ? [[null, "None"], ...choices] : choices);

function SeriesOption({ option, catalogue, ...field }) {
  const choices = catalogue.series.map(({ name, title, shared }) => [name, `${title ?? name}${shared ? " (shared)" : ""}`]);
  // Where there are no returns, the server forecasts the count that there is.
  if (option.fallback === "returns" && !choices.some(([name]) => name === "returns"))
    choices.unshift(["returns", "The default"]);
  return html`<${SelectField} ...${field} choices=${orNone(option, choices)} />`;
}

function ListOption({ option, catalogue, name, label, hint, value, onChange }) {
  const items = value ?? [];
  const noun = words(option.key).replace(/s$/, "");
  const replace = (index, item) => onChange(items.map((old, at) => (at === index ? item : old)));
  function remove(index, event) {
    event.target.closest(".items").nextElementSibling.focus();
    onChange(items.filter((_, at) => at !== index));
  }
  return html`
    <${Group} label=${label} name=${name} hint=${hint}>
      <div class="items">
        ${items.map(
          (item, index) => html`
            <div class="item">
              <${Option}
                option=${option.item}
                catalogue=${catalogue}
                name="${name}[${index}]"
                label="${capital(noun)} ${index + 1}"
                value=${item}
                onChange=${(next) => replace(index, next)}
              />
              <button type="button" class="plain" onClick=${(event) => remove(index, event)}>
                Remove ${noun} ${index + 1}
              </button>
            </div>
          `,
        )}
      </div>
      <button
        type="button"
        disabled=${items.length >= option.most}
        onClick=${() => onChange([...items, blank(option.item)])}
      >
        Add a ${noun}
      </button>
    <//>
  `;
}

/** One of several kinds of thing, each with options of its own, as a regression's term is. */
function VariantOption({ option, catalogue, name, label, value, onChange }) {
  const kind = value?.[option.tag];
  const menu = html`
    <${SelectField}
      label=${label}
      name=${name}
      value=${kind}
      choices=${choicesOf(option.tag, option.choices)}
      onChange=${(next) => onChange({ [option.tag]: next })}
    />
  `;
  return html`
    <${Options} key=${kind} options=${option.optionsOf(kind)} main=${MAIN.term} ...${{ catalogue, name, value, onChange }}>
      ${menu}
    <//>
  `;
}

function AgeRow({ option, catalogue, age, name, value, onChange }) {
  const addCandidate = () => onChange({ name: "best_of", candidates: [value, { name: "regression" }], keep: 1 });
  return html`
    <div class="age-row" role="group" aria-label="Age ${age}">
      <h4>Age ${age}</h4>
      <${ModelForm}
        label="Model for age ${age}"
        names=${option.choices.filter((one) => one !== "per_age")}
        optional="As for any other age"
        folded
        ...${{ catalogue: { ...catalogue, age }, name, value, onChange }}
      />
      ${
        value?.name &&
        value.name !== "best_of" &&
        html`<div class="actions"><button type="button" onClick=${addCandidate}>Add a candidate</button></div>`
      }
      <${Trial} name=${name} value=${value} age=${age} />
    </div>
  `;
}

/** A row for each age that is added up, and for any other that has a model already. */
function ByAgeOption({ option, catalogue, name, value, onChange }) {
  const stored = catalogue.series.find((one) => one.name === "returns")?.ages ?? [];
  const ages = [...new Set([...(useContext(Building)?.ages ?? stored), ...Object.keys(value ?? {})])];
  const row = (age) => html`
    <${AgeRow}
      key=${age}
      option=${option.item}
      catalogue=${catalogue}
      age=${age}
      name="${name}.${age}"
      value=${value?.[age]}
      onChange=${(model) => onChange({ ...value, [age]: model })}
    />
  `;
  return html`
    <div class="field wide" data-field=${name}>
      ${ages.length ? ages.map(row) : html`<p class="hint">This stock has no ages, so choose one model for its total.</p>`}
    </div>
  `;
}

function ObjectOption({ option, catalogue, name, label, hint, value, onChange }) {
  const main = option.key === "model" ? MAIN.regression : undefined; // that of subsets
  const fields = html`<${Options} options=${option.options} ...${{ main, catalogue, name, value, onChange }} />`;
  if (!option.nullable) return html`<${Group} label=${label} name=${name} hint=${hint}>${fields}<//>`;
  return html`
    <${Checkbox}
      label=${label === capital(words(option.key)) ? `Set ${label.toLowerCase()}` : label}
      name=${name}
      hint=${hint}
      value=${value}
      onChange=${(on) => onChange(on ? {} : null)}
    />
    ${value && html`<div class="field wide">${fields}</div>`}
  `;
}

function Option({ option, catalogue, ...field }) {
  const own = { option, catalogue, ...field };
  switch (option.kind) {
    case "model":
      return html`
        <${ModelForm}
          ...${field}
          catalogue=${catalogue}
          names=${option.choices}
          optional=${!option.required && (option.key === "otherwise" ? "None" : "Default")}
          folded
        />
      `;
    case "list":
      return html`<${ListOption} ...${own} />`;
    case "object":
      return html`<${ObjectOption} ...${own} />`;
    case "series":
      return html`<${SeriesOption} ...${own} />`;
    case "variant":
      return html`<${VariantOption} ...${own} />`;
    case "byAge":
      return html`<${ByAgeOption} ...${own} />`;
    case "choice":
      return html`<${SelectField} ...${field} choices=${orNone(option, choicesOf(option.key, option.choices))} />`;
    case "choices":
      return html`<${Checkboxes} ...${field} choices=${choicesOf(option.key, option.item.choices)} />`;
    case "boolean":
      return html`<${SelectField} ...${field} choices=${option.nullable ? YES_OR_NO : YES_OR_NO.slice(1)} />`;
    case "number":
    case "integer":
      return html`<${NumberField} ...${field} signed=${option.signed} placeholder=${option.fallback} />`;
    default:
      return html`
        <${TextField} ...${field} placeholder=${option.key === "order" ? "Such as 1, 0, 2" : undefined} suggestions=${option.word && [option.word]} />
      `;
  }
}

/** With `main`, only those options are shown at first. `children` stand before them. */
function Options({ options, main, catalogue, name, value, onChange, children }) {
  const field = (option) => html`
    <${Option}
      key=${option.key}
      option=${option}
      catalogue=${catalogue}
      name="${name}.${option.key}"
      label=${option.label}
      hint=${option.hint}
      value=${shown(option, value)}
      onChange=${(next) => onChange({ ...value, [option.key]: next })}
    />
  `;
  const first = main?.flatMap((key) => options.filter((option) => option.key === key)) ?? options;
  const rest = options.filter((option) => !first.includes(option));
  return html`
    <div class="fields">${children}${first.map(field)}</div>
    ${rest.length > 0 && html`<${Fold} title="More options"><div class="fields">${rest.map(field)}</div><//>`}
  `;
}

/**
 * `value` is the model with its options as typed. `readModel` turns it into what the API takes. `optional` is
 * what to call the choice of no model, where that is allowed.
 */
export function ModelForm({ catalogue, label, name, hint, value, onChange, names, optional, folded }) {
  const models = catalogue.models.filter((model) => !names || names.includes(model.name));
  const chosen = models.find((model) => model.name === value?.name);
  const choices = models.map((model) => [model.name, modelTitle(model.name)]);
  const onCovariates = value?.name === "regression" && value.covariates?.length > 0;
  const main = onCovariates ? ["covariates"] : MAIN[chosen?.name];
  const what = catalogue.age ? `age ${catalogue.age}` : undefined;
  const options = html`
    ${value?.name === "regression" && !onCovariates && html`<p class="equation">${equationText(value, what)}</p>`}
    <${Options}
      key=${chosen?.name}
      main=${main}
      options=${optionsOf(models, chosen?.name)}
      ...${{ catalogue, name, value, onChange }}
    />
  `;
  const about = chosen?.description
    .split("\n\n")
    .slice(0, folded || main ? 1 : 2)
    .join(" ");
  return html`
    <div class="field wide">
      <${SelectField}
        wide
        label=${label}
        name=${name}
        hint=${folded && main ? undefined : (about ?? hint)}
        value=${value?.name}
        onChange=${(next) => onChange(next && { name: next })}
        choices=${optional ? [[null, optional], ...choices] : choices}
      />
      ${
        chosen &&
        (folded && !main
          ? html`
              <${Fold} key=${chosen.name} title="Its options" open=${chosen.required.length > 0}>
                ${options}
              <//>
            `
          : options)
      }
    </div>
  `;
}

/** Any number of models, each with its options. */
export function ModelList({ catalogue, ...field }) {
  const item = { kind: "model", required: true, choices: catalogue.models.map((model) => model.name) };
  return html`
    <${ListOption} option=${{ key: "models", item, most: Infinity }} catalogue=${catalogue} ...${field} />
  `;
}
