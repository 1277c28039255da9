// What a user can say about a file as a whole, where it does not say it itself.

import { capital, words } from "../lib/format.js";
import { html, useState } from "../lib/view.js";
import { Checkbox, SelectField, TextField } from "../ui/fields.js";
import { Fold } from "../ui/layout.js";
import { ANSWERS } from "./question.js";

/** These only steer a guess. In a mapping, the columns say the same. */
const HINTS = ["year_type", "unit"];
const CHOSEN = [
  "measure",
  "age_notation",
  "freshwater_age",
  "age_rule",
  "season_year",
  "decimal",
  "date_order",
];
const LISTS = ["columns", "missing"];
export const OPTION_NAMES = [...HINTS, ...CHOSEN, "series", "missing"];

/** An answer to the reader adds to an option that is a list, and sets any other. It serves for a mapping too. */
export function withAnswer(options, { parameter, choice }) {
  return {
    ...options,
    [parameter]: LISTS.includes(parameter) ? [...(options[parameter] ?? []), choice] : choice,
  };
}

/** An option that the user sets takes the place of an earlier answer to the same question. */
export const stillAnswers =
  (options) =>
  ({ parameter }) =>
    LISTS.includes(parameter) || !options[parameter];

const codesIn = (text) =>
  text
    .split(/;|,\s/)
    .map((code) => code.trim())
    .filter(Boolean);

function MissingCodes({ value = [], onChange }) {
  const [typed, setTyped] = useState("");
  function change(text) {
    setTyped(text);
    onChange(codesIn(text));
  }
  const shown = String(codesIn(typed)) === String(value) ? typed : value.join("; ");
  return html`<${TextField}
    label="Missing values"
    name="missing"
    hint="Codes, such as 9999; -99."
    value=${shown}
    onChange=${change}
  />`;
}

/** `value` is the hints for a guess, or else a mapping. `replace` is a field's `value` and `onChange`. */
export function ReadingOptions({ value, onChange, isMapping, replace }) {
  const bind = (name) => ({
    name,
    value: value[name],
    onChange: (next) => onChange({ ...value, [name]: next === "" ? null : next }),
  });
  const unset = (name) => (name === "age_rule" ? "As for the stock" : "As the file says");
  return html`
    <${Fold} title="Change how it is read">
      <div class="fields">
        ${[...(isMapping ? [] : HINTS), ...CHOSEN].map(
          (name) => html`
            <${SelectField}
              key=${name}
              label=${capital(words(name))}
              choices=${[[null, unset(name)], ...Object.entries(ANSWERS[name])]}
              ...${bind(name)}
              value=${value[name]?.toString()}
            />
          `,
        )}
        ${
          !isMapping &&
          html`<${TextField}
            label="Series name"
            hint="For a file of one series, such as weir."
            ...${bind("series")}
          />`
        }
        <${MissingCodes} ...${bind("missing")} />
        ${
          replace &&
          html`
            <${Checkbox}
              label="Remove stored values that the file lacks"
              hint="Only in the series that the file holds."
              ...${replace}
            />
          `
        }
      </div>
    <//>
  `;
}
