// The server's models.

import { get, getAll } from "../lib/api.js";
import { capital, words } from "../lib/format.js";
import { together, useLoad } from "../lib/load.js";

let models = null;

/** The workbench loads the models before it shows a page. */
export const modelTitle = (name) => models?.find((model) => model.name === name)?.title ?? capital(words(name));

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
