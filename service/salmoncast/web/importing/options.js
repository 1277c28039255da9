// What a user can say about a file that it does not say itself.

import { capital, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { Checkbox, Group, SelectField, TextField } from "../ui/fields.js";
import { Fold } from "../ui/layout.js";
import { ANSWERS } from "./question.js";

const CHOSEN = [
  "year_type",
  "unit",
  "measure",
  "age_notation",
  "freshwater_age",
  "season_year",
  "decimal",
  "date_order",
];
const ROLES = [
  "return_year",
  "brood_year",
  "date",
  "age",
  "stock",
  "returns",
  "spawners",
  "harvest",
  "total",
  "value",
  "se",
  "cv",
  "sum_over",
  "ignore",
];

export const NO_OPTIONS = { columns: [], missing: "" };
export const OPTION_NAMES = [...CHOSEN, "series", "missing", "columns"];

/** An answer to the reader adds to an option that is a list, and sets any other. */
export function withAnswer(query, { parameter, choice }) {
  return { ...query, [parameter]: Array.isArray(query[parameter]) ? [...query[parameter], choice] : choice };
}

/** An option that the user sets takes the place of an earlier answer to the same question. */
export const stillAnswers =
  (options) =>
  ({ parameter }) =>
    parameter in NO_OPTIONS || !options[parameter];

export function queryOf({ columns, missing, replace, ...rest }) {
  return {
    ...rest,
    mode: replace ? "replace" : null,
    missing: missing.split(/;|,\s/).map((code) => code.trim()),
    columns: columns
      .filter((one) => one.heading && one.role)
      .map(({ heading, role }) => `${heading}=${role}`),
  };
}

function ColumnRoles({ name, value: columns, onChange, headings = [] }) {
  const bind = (index, key) => ({
    value: columns[index][key],
    onChange: (text) =>
      onChange(columns.map((column, at) => (at === index ? { ...column, [key]: text } : column))),
  });
  return html`
    <${Group}
      label="Columns"
      name=${name}
      hint="For one that was misread or left out: a role, an age such as 1.3, or a series' name."
    >
      ${columns.map(
        (_, index) => html`
          <div class="fields line">
            <${TextField} label="Heading ${index + 1}" suggestions=${headings} ...${bind(index, "heading")} />
            <${TextField}
              label="What column ${index + 1} holds"
              suggestions=${ROLES}
              ...${bind(index, "role")}
            />
            <button
              type="button"
              class="plain"
              aria-label="Remove column ${index + 1}"
              onClick=${() => onChange(columns.filter((_, at) => at !== index))}
            >
              Remove
            </button>
          </div>
        `,
      )}
      <button type="button" onClick=${() => onChange([...columns, { heading: "", role: "" }])}>
        Name a column
      </button>
    <//>
  `;
}

export function ReadingOptions({ value, onChange, headings, canReplace }) {
  const bind = (name) => ({
    name,
    value: value[name],
    onChange: (next) => onChange({ ...value, [name]: next }),
  });
  return html`
    <${Fold} title="Change how it is read">
      <div class="fields">
        ${CHOSEN.map(
          (name) => html`
            <${SelectField}
              label=${capital(words(name))}
              choices=${[[null, "As the file says"], ...Object.entries(ANSWERS[name])]}
              ...${bind(name)}
            />
          `,
        )}
        <${TextField}
          label="Series name"
          hint="For a file of one series, such as weir."
          ...${bind("series")}
        />
        <${TextField} label="Missing values" hint="Codes, such as 9999; -99." ...${bind("missing")} />
        <${ColumnRoles} headings=${headings} ...${bind("columns")} />
        ${
          canReplace &&
          html`
            <${Checkbox}
              label="Remove stored values that the file lacks"
              hint="Only in the series that the file holds."
              ...${bind("replace")}
            />
          `
        }
      </div>
    <//>
  `;
}
