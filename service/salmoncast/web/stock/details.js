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

export function AgeRuleField(field) {
  const choices = [
    ["sum_plus_one", "Five years from its brood"],
    ["sum", "Four years from its brood"],
  ];
  return html`<${SelectField} label="A fish of age 2.2 is" choices=${choices} ...${field} />`;
}

const bare = (name) =>
  name
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();

/** The region that is already spelt like this, capitals, accents and spaces aside; or else what was typed. */
export async function knownRegion(typed) {
  if (!typed?.trim()) return null;
  const names = (await get("regions")).items.map(({ region }) => region);
  return [typed.trim()].find((name) => names.includes(name)) ?? names.find((name) => bare(name) === bare(typed)) ?? typed.trim();
}
