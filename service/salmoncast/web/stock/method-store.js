// The ways in which the page changes a stock's method.

import { go, stockLink } from "../lib/address.js";
import { unchangedSince, write } from "../lib/api.js";

/** `stock` has the `address` and the `method` that the page showed. A colleague's change since then refuses these. */
export const storeMethod = (stock, method) => write("PUT", `${stock.address}/method`, method, unchangedSince(stock.method));
export const removeMethod = (stock) => write("DELETE", `${stock.address}/method`, undefined, unchangedSince(stock.method));

/** A method outlives the day: an update's date, or an indicator typed in for one season, must not stay in it. */
const lasting = (model) => ({ ...model, date: undefined, value: undefined });

/** Saves a result's model with the ages, years and odds that its request used, and shows the method. */
export async function saveAsMethod(stock, used, { ages, first_year, exclude_years, odds }) {
  const scope = { ages, first_year, exclude_years: exclude_years ?? [], odds };
  await storeMethod(stock, { model: lasting(used), ...scope, refresh: stock.method?.refresh ?? false });
  go(stockLink(stock.id, "method"));
}

const preseasonOf = (model) => (model?.name === "inseason" ? model.prior : model);

/** The model that the method gives to one age by name, if it does. */
export function modelOfAge({ method }, age) {
  const model = preseasonOf(method?.model);
  return model?.name === "per_age" ? model.models[age] : undefined;
}

/** Gives one age a model of its own. Every other age keeps the model that it had, now run on that age alone. */
export function assignToAge(stock, age, used) {
  const { target } = used;
  const method = stock.method ?? { model: { name: "ensemble", target } };
  const before = preseasonOf(method.model);
  const byAge = before.name === "per_age" ? before : { name: "per_age", target, otherwise: before };
  const after = { ...byAge, models: { ...byAge.models, [age]: lasting(used) } };
  return storeMethod(stock, {
    ...method,
    model: before === method.model ? after : { ...method.model, prior: after },
    ages: method.ages && [...new Set([...method.ages, age])],
  });
}
