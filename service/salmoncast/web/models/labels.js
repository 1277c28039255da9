// What the forms call the API's options and choices. Any other goes by its own name, with its description.

import { capital, words } from "../lib/format.js";

/** `[label, hint]`. A hint here replaces the API's description. */
const OPTIONS = {
  add: ["Add before the logarithm", "1 keeps years of zero in the fit."],
  arima: ["ARIMA errors", "Write auto to search for the order, or give one, such as 1, 0, 0."],
  at_least: ["Make it a step at", "1 where the value is this or more, and otherwise 0."],
  candidates: ["Candidates", ""],
  catch: ["Daily catch below the count", "The count is then the escapement. A day without a value had no catch."],
  dated_by: ["Dated by", "For sums of a week or other period. Blank finds it from the data."],
  drift: ["Coefficients that drift", "They follow a random walk. Not with ARIMA errors."],
  exclude_broods: ["Broods to leave out", "Such as 1983, 1990."],
  first_brood: ["First brood to fit", ""],
  interval_years: ["Take the range from its errors in", "So many recent years. Blank keeps the models' own ranges."],
  keep: ["How many to average", "1 takes the best alone. Blank averages them all."],
  log: ["Take its logarithm", ""],
  offset: ["Years after (+) or before (−)", ""],
  otherwise: ["Model for any other age"],
  period: ["Seasonal period", "With auto, also try terms of this many years."],
  rank_by: ["Rank by", ""],
  response: ["What is fitted", ""],
  season_end: ["Season end", "The run's last day at the count, such as 06-15."],
  sizes: ["How many of them at once", "Such as 0, 1, 2. With 0, the fixed terms are tried alone."],
  subsets: ["Try subsets of terms", "One regression, tried with each subset of some further terms."],
  target: ["Series to forecast"],
  terms: ["Terms", ""],
  timing: ["Counted from", "The value must be known before the return."],
  weights: ["Weights", ""],
};

const CHOICES = {
  dated_by: { day: "Single days", period_end: "The period's last day", period_start: "The period's first day" },
  of: {
    sibling: "Sibling, a year younger",
    younger_ages: "All younger ages of the brood",
    spawners: "Spawners",
    series: "Another series",
    odd_year: "Odd or even year",
    year: "A trend over the years",
    since: "A step from one year on",
    product: "Two terms multiplied",
  },
  rank_by: {
    mape: "Average percent miss (MAPE)",
    rmse: "Root mean squared error",
    mae: "Average miss in fish",
    maape: "Arctangent percent miss (MAAPE)",
    mean_abs_log_error: "Log error",
    aicc: "AICc of this year's fit",
  },
  response: { log: "ln(return)", count: "The return", log_per_spawner: "ln(return per spawner)" },
  weights: { inverse: "Inverse of the score", equal: "Equal", aicc: "Akaike weights" },
};

export const optionLabel = (key) => OPTIONS[key]?.[0] ?? capital(words(key));
export const optionHint = (key, description) => OPTIONS[key]?.[1] ?? description;
export const choiceLabel = (key, choice) => CHOICES[key]?.[choice] ?? words(String(choice));

/** In the order above, and then any that the server has added. */
export function choicesOf(key, choices) {
  const known = Object.keys(CHOICES[key] ?? {}).filter((one) => choices.includes(one));
  return [...new Set([...known, ...choices])].map((one) => [one, choiceLabel(key, one)]);
}
