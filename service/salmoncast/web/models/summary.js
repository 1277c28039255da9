// A model and its settings, in words.

import { agesText, capital, listed, words } from "../lib/format.js";
import { modelTitle } from "./catalogue.js";

/** Options that add to a result, and change no number in it. */
const UNLISTED = ["path"];
const isSet = (value) => value != null && value.length !== 0;

function covariateText({ series, timing, offset, ...rest }) {
  const shift = offset ? ` ${offset > 0 ? "+" : "−"} ${Math.abs(offset)}` : "";
  return [`${series} (${words(timing)}${shift})`, text(rest)].filter(Boolean).join(", ");
}

function text(value) {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map(text).join(typeof value[0] === "object" ? "; " : ", ");
  if (typeof value !== "object") return String(value);
  if (value.timing) return covariateText(value);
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
    .map(([key, value]) => [words(key), text(value)]);
}

export function scopeFacts({ ages, first_year, exclude_years }) {
  return [
    ["Ages", capital(agesText(ages))],
    ["Data from", first_year ?? "The first year"],
    exclude_years?.length > 0 && ["Years left out", listed(exclude_years)],
  ];
}

/** `[term, value]` pairs for a request or a method. */
export function settingFacts(request) {
  const { name, ...options } = request.model;
  return [
    ["Model", modelTitle(name)],
    ...optionPairs(options).map(([key, said]) => [key === "target" ? "Series forecast" : capital(key), said]),
    ...scopeFacts(request),
  ];
}
