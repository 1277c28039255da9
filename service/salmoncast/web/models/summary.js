// A model and its settings, in words.

import { agesText, capital, listed, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { modelTitle } from "./catalogue.js";
import { choiceLabel } from "./labels.js";

/** Options that add to a result, and change no number in it. */
const UNLISTED = ["path"];
const isSet = (value) => value != null && value.length !== 0;

const shift = (offset) => (Number(offset) ? ` ${offset > 0 ? "+" : "−"} ${Math.abs(offset)}` : "");

function covariateText({ series, timing, offset, months, freshwater_age }) {
  const when = timing && timing !== "prelagged" ? ` (${words(timing)}${shift(offset)})` : "";
  return [`${series ?? "…"}${when}`, text({ months, freshwater_age })].filter(Boolean).join(", ");
}

const TERMS = {
  sibling: () => "sibling",
  younger_ages: () => "younger ages",
  spawners: ({ offset }) => `spawners${Number(offset) ? ` (brood year${shift(offset)})` : ""}`,
  series: covariateText,
  odd_year: () => "[odd year]",
  year: () => "year",
  since: ({ year }) => `[${year || "…"} or later]`,
  product: ({ terms = [{}, {}] }) => terms.map(termText).join(" × "),
};
const plus = (add) => (Number(add) ? ` + ${add}` : "");

function termText(term) {
  const noun = TERMS[term.of]?.(term) ?? "…";
  if (isSet(term.at_least)) return `[${noun} ≥ ${term.at_least}]`;
  return term.log ? `ln(${noun}${plus(term.add)})` : noun;
}

/** A regression before it is fitted, with letters for its coefficients. It may be half filled in. */
export function equationText({ terms, response = "log", add, intercept = true, arima, drift }, what = "return") {
  const left = { count: what, log: `ln(${what}${plus(add)})`, log_per_spawner: `ln(${what} per spawner)` }[response];
  const slopes = (terms ?? []).map((term, at) => `b${terms.length > 1 ? at + 1 : ""} × ${termText(term)}`);
  const error = isSet(arima) ? `ARIMA error (${text(arima)})` : "error";
  const drifting = drift?.length ? `, with drifting ${listed(drift)}` : "";
  return `${left} = ${[intercept && "a", ...slopes, error].filter(Boolean).join(" + ")}${drifting}`;
}

const hasTerms = (model) => model.name === "regression" && model.terms != null;
/** The options that `equationText` shows. */
const IN_EQUATION = ["terms", "response", "add", "intercept", "arima", "drift"];

function regressionText(model) {
  const { name, point, ...options } = model;
  const rest = Object.fromEntries(Object.entries(options).filter(([key]) => !IN_EQUATION.includes(key)));
  return [equationText(model), point === "mean" && "the mean", text(rest)].filter(Boolean).join("; ");
}

function text(value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map(text).join(typeof value[0] === "object" ? "; " : ", ");
  if (typeof value !== "object") return String(value);
  if (value.of) return termText(value);
  if (value.timing) return covariateText(value);
  if (hasTerms(value)) return regressionText(value);
  const { name, ...options } = value;
  const parts = optionPairs(options)
    .map(([key, said]) => `${key} ${said}`)
    .join(", ");
  return name ? `${modelTitle(name)}${parts && ` (${parts})`}` : parts;
}

function optionPairs(options) {
  return Object.entries(options)
    .filter(
      ([key, value]) => isSet(value) && !UNLISTED.includes(key) && !(key === "target" && value === "returns"),
    )
    .map(([key, value]) => [words(key), key === "rank_by" ? choiceLabel(key, value) : text(value)]);
}

export function scopeFacts({ ages, first_year, exclude_years, odds }) {
  return [
    ["Ages", capital(agesText(ages))],
    ["Data from", first_year ?? "The first year"],
    exclude_years?.length > 0 && ["Years left out", listed(exclude_years)],
    odds === "record" && ["Odds", "From its record on this stock"],
  ];
}

/** A line for each candidate, under one for how they are ranked. */
function lines(model) {
  const { candidates = [], subsets, ...rest } = model;
  const among = subsets && `${text(subsets.model)}, with ${listed(subsets.sizes)} of: ${text(subsets.terms)}`;
  return html`
    <div class="model-lines">
      ${text(rest)}
      <ul>
        ${[...candidates.map(text), among].filter(Boolean).map((line) => html`<li>${line}</li>`)}
      </ul>
    </div>
  `;
}

function modelFacts(model) {
  const { name, models = {}, otherwise, ...options } = model;
  if (hasTerms(model) || name === "best_of") return [[name === "best_of" ? "Candidates" : "Equation", lines(model)]];
  const shown = name === "regression" ? { covariates: options.covariates, target: options.target } : options;
  return [
    ...Object.entries(models).map(([age, own]) => [`Age ${age}`, lines(own)]),
    otherwise && ["Any other age", lines(otherwise)],
    ...optionPairs(shown).map(([key, said]) => [key === "target" ? "Series forecast" : capital(key), said]),
  ];
}

/** `[term, value]` pairs for a request or a method. */
export function settingFacts(request) {
  return [
    ["Model", modelTitle(request.model.name)],
    ...modelFacts(request.model),
    ...scopeFacts(request),
  ];
}
