// Which of a stock's data a job uses: its ages, its first year and the years to leave out; and its kind of odds.

import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { Checkboxes, NumberField, SelectField, TextField } from "../ui/fields.js";

const ODDS = [
  ["model", "The model's own"],
  ["record", "From its record"],
];

/** `source` is a method or an earlier request, or nothing. */
export function scopeDraft(source) {
  return {
    ages: source?.ages ?? null,
    first_year: source?.first_year ?? "",
    exclude_years: source?.exclude_years?.join(", ") ?? "",
    odds: source?.odds ?? "model",
  };
}

/** Every key is sent, so that nothing that the form does not show is taken from the stock's method. */
export function readScope(draft) {
  if (draft.ages?.length === 0) throw parse.fault("ages", "Tick at least one age.");
  return {
    ages: draft.ages,
    first_year: parse.integer(draft.first_year, "first_year"),
    exclude_years: parse.yearList(draft.exclude_years, "exclude_years"),
    odds: draft.odds,
  };
}

/** Null stands for all of `ages`. An age that was chosen is shown even if the series lacks it. */
export function AgesField({ ages, value, onChange, ...field }) {
  const choices = [...new Set([...ages, ...(value ?? [])])];
  const change = (ticked) =>
    onChange(ticked.length === ages.length && ages.every((age) => ticked.includes(age)) ? null : ticked);
  return (
    choices.length > 0 &&
    html`<${Checkboxes} ...${field} choices=${choices} value=${value ?? ages} onChange=${change} />`
  );
}

export function ScopeFields({ ages, bind, children }) {
  return html`
    <div class="fields">
      <${AgesField} label="Ages to add up" ages=${ages} ...${bind("ages")} />
      ${children}
      <${NumberField}
        label="First year of data"
        placeholder="All years"
        hint="Earlier returns are not used."
        ...${bind("first_year")}
      />
      <${TextField}
        label="Years to leave out"
        placeholder="None"
        hint="Such as 2005, 2019-2021."
        ...${bind("exclude_years")}
      />
      <${SelectField}
        label="Ranges and odds"
        hint="Its record keeps the forecast, and allows for how the model has missed this stock."
        choices=${ODDS}
        ...${bind("odds")}
      />
    </div>
  `;
}
