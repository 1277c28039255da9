// The fields that describe a stock, for a new one and for its settings.

import { get } from "../lib/api.js";
import { capital } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import { html } from "../lib/view.js";
import { SelectField, TextField } from "../ui/fields.js";

const SPECIES = ["chinook", "chum", "coho", "pink", "sockeye", "steelhead"];
const MEASURES = [
  ["run", "The run: catch plus escapement"],
  ["terminal_run", "The terminal run: what reaches the river"],
  ["escapement", "Escapement only"],
  ["harvest", "Harvest only"],
  ["index", "An index of abundance"],
];

export function SpeciesField({ unset = "Not given", ...field }) {
  return html`
    <${SelectField}
      label="Species"
      choices=${[[null, unset], ...SPECIES.map((one) => [one, capital(one)])]}
      ...${field}
    />
  `;
}

export function RegionField(field) {
  const regions = useLoad(() => get("regions"), []).data?.items.map((one) => one.region) ?? [];
  return html`
    <${TextField}
      label="Region"
      hint="Stocks of one region can be totalled."
      suggestions=${regions}
      ...${field}
    />
  `;
}

export function MeasureField(field) {
  return html`<${SelectField} wide label="What its returns count" choices=${MEASURES} ...${field} />`;
}
