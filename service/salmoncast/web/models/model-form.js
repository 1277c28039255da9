// The form for any model, built from its schema. Models within models (members, a prior) use it again.

import { capital, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { Checkbox, Group, NumberField, SelectField, TextField } from "../ui/fields.js";
import { Fold } from "../ui/layout.js";
import { modelTitle } from "./catalogue.js";
import { blank, optionsOf, shown } from "./schema.js";

const YES_OR_NO = [
  [null, "Default"],
  [true, "Yes"],
  [false, "No"],
];
const orNone = (option, choices) => (option.nullable ? [[null, "None"], ...choices] : choices);

function SeriesOption({ option, catalogue, ...field }) {
  const choices = catalogue.series.map(({ name, shared }) => [name, shared ? `${name} (shared)` : name]);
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

function ObjectOption({ option, catalogue, name, label, hint, value, onChange }) {
  const fields = html`<${Options} options=${option.options} ...${{ catalogue, name, value, onChange }} />`;
  if (!option.nullable) return html`<${Group} label=${label} name=${name} hint=${hint}>${fields}<//>`;
  return html`
    <${Checkbox}
      label="Set ${label.toLowerCase()}"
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
          optional=${!option.required}
          folded
        />
      `;
    case "list":
      return html`<${ListOption} ...${own} />`;
    case "object":
      return html`<${ObjectOption} ...${own} />`;
    case "series":
      return html`<${SeriesOption} ...${own} />`;
    case "choice":
      return html`
        <${SelectField}
          ...${field}
          choices=${orNone(
            option,
            option.choices.map((one) => [one, words(String(one))]),
          )}
        />
      `;
    case "boolean":
      return html`<${SelectField} ...${field} choices=${option.nullable ? YES_OR_NO : YES_OR_NO.slice(1)} />`;
    case "number":
    case "integer":
      return html`<${NumberField} ...${field} signed=${option.signed} placeholder=${option.fallback} />`;
    default:
      return html`
        <${TextField} ...${field} placeholder=${option.kind === "numbers" ? "Such as 1, 0, 2" : undefined} />
      `;
  }
}

function Options({ options, catalogue, name, value, onChange }) {
  return html`
    <div class="fields">
      ${options.map(
        (option) => html`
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
        `,
      )}
    </div>
  `;
}

/** `value` is the model with its options as typed. `readModel` turns it into what the API takes. */
export function ModelForm({ catalogue, label, name, hint, value, onChange, names, optional, folded }) {
  const models = catalogue.models.filter((model) => !names || names.includes(model.name));
  const chosen = models.find((model) => model.name === value?.name);
  const choices = models.map((model) => [model.name, modelTitle(model.name)]);
  const options = html`
    <${Options}
      key=${chosen?.name}
      options=${optionsOf(models, chosen?.name)}
      ...${{ catalogue, name, value, onChange }}
    />
  `;
  const about = chosen?.description
    .split("\n\n")
    .slice(0, folded ? 1 : 2)
    .join(" ");
  return html`
    <div class="field wide">
      <${SelectField}
        wide
        label=${label}
        name=${name}
        hint=${about ?? hint}
        value=${value?.name}
        onChange=${(next) => onChange(next && { name: next })}
        choices=${optional ? [[null, "Default"], ...choices] : choices}
      />
      ${
        chosen &&
        (folded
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
