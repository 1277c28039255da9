// A refusal, shared out among the fields that it concerns.

import { capital, level, words } from "../lib/format.js";
import { createContext, useContext } from "../lib/view.js";

/** Messages by field name. The message under the empty name is about the whole form. */
export const Faults = createContext({});

const BOUNDS = { above: "above", at_least: "at least", below: "below", at_most: "at most" };
const steps = (field) => field.split(/[.[\]]+/).filter(Boolean);
const inPercent = (name) => `${name} %`;

/** The API's paths have more steps than ours: its `model.naive.years` is our `model.years`. */
function leadsTo(name, field) {
  const [ours, theirs] = [steps(name), steps(field)];
  let found = 0;
  for (const step of theirs) if (step === ours[found]) found += 1;
  return ours[0] === theirs[0] && found === ours.length;
}

/** For a fault that has no field to stand beside: `targets[1].first_year` is "First year". */
function named({ field, message }) {
  const last = steps(field).findLast((step) => !/^\d+$/.test(step));
  return last ? `${capital(words(last))}: ${message}` : message;
}

/** Gives each part of a refusal to the closest of the named fields. */
export function placeFaults(error, names) {
  const [, field = "", message = error.message] = error.message.match(/^([\w.[\]]+): (.+)$/s) ?? [];
  const placed = {};
  for (const fault of error.errors ?? [{ field, message }]) {
    const matches = names.filter((name) => leadsTo(name, fault.field));
    const name = matches.sort((a, b) => steps(b).length - steps(a).length)[0] ?? "";
    const text = capital(name ? fault.message : named(fault));
    placed[name] = [placed[name], text.replace(/[^.?]$/, "$&.")].filter(Boolean).join(" ");
    for (const [rule, share] of Object.entries(fault.bound ?? {}))
      placed[inPercent(name)] = `Must be ${BOUNDS[rule]} ${level(share)}.`;
  }
  return placed;
}

/** A field whose label ends in "(%)" is sent as a share, so its bounds are given as percentages. */
export function useFault(name, label) {
  const faults = useContext(Faults);
  return (String(label).endsWith("(%)") && faults[inPercent(name)]) || faults[name ?? null];
}
