// The server's models, and plain names for them. One that is not named here goes by its own name.

import { get, getAll } from "../lib/api.js";
import { capital, words } from "../lib/format.js";
import { together, useLoad } from "../lib/load.js";

const TITLES = {
  ensemble: "Ensemble",
  sibling_linear: "Sibling regression, linear",
  sibling_power: "Sibling regression, log-log",
  sibling_bayes: "Sibling regression, Bayesian",
  sibling_ratio: "Sibling ratio",
  sibling_dynamic: "Sibling regression, drifting",
  spawner_recruit: "Spawner-recruit",
  spawner_recruit_bayes: "Spawner-recruit, Bayesian",
  external: "Somebody else's forecast",
  index_regression: "Index regression",
  index_bayes: "Index update, Bayesian",
  naive: "Average of recent years",
  return_rate: "Return rate",
  regression: "Regression on covariates",
  arima: "ARIMA",
  ets: "Exponential smoothing",
  inverse_variance: "Inverse-variance average",
  inseason: "In-season update",
};

export const modelTitle = (name) => TITLES[name] ?? capital(words(name));

let models = null;

/** They cannot change while the server runs, so they are read once. */
export async function loadModels() {
  models ??= (await get("models")).items;
  return models;
}

/** What a model's form chooses from: every model, and the stock's series followed by the shared covariates. */
export function useCatalogue(ownSeries) {
  const loaded = useLoad(() => together({ models: loadModels(), shared: getAll("covariates") }), []);
  if (!loaded.data) return loaded;
  const shared = loaded.data.shared.filter((one) => !ownSeries.some((own) => own.name === one.name));
  const series = [...ownSeries, ...shared.map((one) => ({ ...one, shared: true }))];
  return { ...loaded, data: { models: loaded.data.models, series } };
}
