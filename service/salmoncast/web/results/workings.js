// How an agency's own method came to its forecast: each age's model, the candidates and the equations.

import { capital, figure, NOTHING, percent, plural, size } from "../lib/format.js";
import { html } from "../lib/view.js";
import { choiceLabel } from "../models/labels.js";
import { Facts, Fold } from "../ui/layout.js";
import { aside, Table } from "../ui/table.js";

const SMALLEST_P = 0.001;
const EQUATIONS_IN_BRIEF = 3;
const ofAge = (age) => (age ? ` for age ${age}` : "");
const pValue = (p) => (p != null && p < SMALLEST_P ? `< ${SMALLEST_P}` : (p?.toFixed(3) ?? NOTHING));
const decimals = (value, places) => value?.toFixed(places);

function AgeModels({ ages, measure }) {
  const columns = [
    { title: "Age", cell: (row) => row.age },
    { title: "Model", cell: (row) => capital(row.name) },
    { title: "Forecast", numeric: true, cell: (row) => size(row.point, measure) },
    {
      title: "Average miss",
      numeric: true,
      cell: (row) => html`${percent(row.mape)}${aside(plural(row.years.length, "year"))}`,
    },
  ];
  return html`<${Table} label="Each age's model" columns=${columns} rows=${ages} />`;
}

function Candidates({ choice, measure }) {
  const { age, within, rank_by: rankBy, candidates, tried } = choice;
  const scores = { mape: percent, mae: (x) => size(x, measure), rmse: (x) => size(x, measure) };
  const score = scores[rankBy] ?? ((x) => decimals(x, rankBy === "aicc" ? 1 : 3) ?? NOTHING);
  const columns = [
    { title: `Candidate${ofAge(age)}`, cell: (row) => html`${capital(row.name)}${aside(row.dropped)}` },
    { title: "Forecast", numeric: true, cell: (row) => size(row.point, measure) },
    { title: choiceLabel("rank_by", rankBy), numeric: true, cell: (row) => score(row.score) },
    { title: "Weight", numeric: true, cell: (row) => percent(100 * row.weight) },
  ];
  return html`
    ${within && html`<p class="hint">Within “${within}”:</p>`}
    <${Table}
      label="Candidates${ofAge(age)}"
      columns=${columns}
      rows=${candidates}
      rowClass=${(row) => (row.weight > 0 ? "best" : "")}
    />
    ${tried > candidates.length && html`<p class="hint">These lead ${plural(tried, "candidate")}.</p>`}
  `;
}

function Fit({ equation, measure }) {
  const { coefficients, years_fitted: years } = equation;
  const columns = [
    { title: "Term", cell: (row) => row.name },
    { title: "Estimate", numeric: true, cell: (row) => figure(row.estimate) },
    { title: "Standard error", numeric: true, cell: (row) => figure(row.se) },
    { title: "p-value", numeric: true, cell: (row) => pValue(row.p_value) },
  ];
  return html`
    <${Table} label="Coefficients" columns=${columns} rows=${coefficients} />
    <${Facts}
      items=${[
        ["Its forecast", size(equation.point, measure)],
        ["Adjusted R²", decimals(equation.adjusted_r_squared, 3)],
        ["AICc", decimals(equation.aicc, 1)],
        ["Years fitted", `${years.length}, from ${years[0]} to ${years.at(-1)}`],
      ]}
    />
  `;
}

/** `brief` is for a trial, which shows only the leading equations. */
export function OwnWorkings({ result: { workings, measure }, brief = false }) {
  if (!workings) return null;
  const { ages, choices, equations } = workings;
  const equation = (one) => html`
    <p class="equation">${one.text}</p>
    <${Fold} lazy title="Its fit${one.weight < 1 ? ` (${percent(100 * one.weight)} of the weight)` : ""}">
      <${Fit} equation=${one} measure=${measure} />
    <//>
  `;
  return html`
    ${ages.length > 0 && html`<${AgeModels} ages=${ages} measure=${measure} />`}
    ${choices.map((choice) => html`<${Candidates} choice=${choice} measure=${measure} />`)}
    ${(brief ? equations.slice(0, EQUATIONS_IN_BRIEF) : equations).map(equation)}
  `;
}
