// Changes, in words.

import { agesText, capital, exact, fullDay, NOTHING, plural, size, words } from "../lib/format.js";
import { settingFacts } from "../models/summary.js";

const MOST_VALUES = 3;
const NONE = "none";
const AGE_RULES = { sum_plus_one: "age 2.2 is five years old", sum: "age 2.2 is four years old" };

const goalText = (goal) =>
  goal ? (goal.upper == null ? `at least ${exact(goal.lower)}` : `${exact(goal.lower)} to ${exact(goal.upper)}`) : NONE;
const share = (value) => `${exact(100 * (value ?? 0))}%`;

function tierText({ name, from, harvest_rate: rate, harvest_rate_at_top: top, escapement, catch: fixed }) {
  const allowed =
    rate != null
      ? `${share(rate)}${top == null ? "" : ` rising to ${share(top)}`}`
      : escapement != null
        ? `leave ${exact(escapement)}`
        : `catch ${exact(fixed)}`;
  return `${name} from ${exact(from)} (${allowed})`;
}

/** Each of these turns a stored value into `[term, text]` pairs. */
const targetFacts = (targets) => [
  ["Escapement goal", goalText(targets.escapement_goal)],
  ...targets.targets.map(({ name, threshold }) => [`Target “${name}”`, exact(threshold)]),
  ["Ages counted", agesText(targets.ages)],
  ["Harvest rule", targets.rule?.map(tierText).join(", ") ?? NONE],
  ["Error in the catch", share(targets.catch_cv)],
  ["Loss before spawning", share(targets.loss_rate)],
];
const detailFacts = ({ name, species, region, measure, age_rule: rule }) => [
  ["Name", name],
  ["Species", species],
  ["Region", region],
  ["Measure", words(measure)],
  ["Ages", AGE_RULES[rule]],
];
const methodFacts = (method) => [
  ...settingFacts(method).filter((fact) => typeof fact?.[1] === "string" || typeof fact?.[1] === "number"),
  ["Forecasts again by itself", method.refresh ? "yes" : "no"],
];

function differences(facts, before, after) {
  const [was, is] = [before, after].map((value) => new Map(value ? facts(value) : []));
  return [...new Set([...is.keys(), ...was.keys()])]
    .filter((term) => (was.get(term) ?? NONE) !== (is.get(term) ?? NONE))
    .map((term) =>
      before && after ? `${term}: was ${was.get(term) ?? NONE}, now ${is.get(term) ?? NONE}` : `${term}: ${is.get(term) ?? was.get(term)}`,
    );
}

export const targetChanges = (before, after) => differences(targetFacts, before, after);
export const detailChanges = (before, after) => differences(detailFacts, before, after);

function dataChanges(before, after) {
  const place = ({ series, year, date, age }) => `${capital(series)}, ${date ? fullDay(date) : year}${age ? `, age ${age}` : ""}`;
  const value = (row) =>
    row ? `${exact(row.value)}${row.se == null ? "" : ` ± ${exact(row.se)}`}${row.confirmed ? " (confirmed)" : ""}` : NONE;
  const [was, is] = [before, after].map((side) => new Map(side.observations.map((row) => [place(row), row])));
  const places = [...new Set([...was.keys(), ...is.keys()])];
  if (places.length <= MOST_VALUES)
    return places.map((at) => `${at}: ${was.has(at) ? `was ${value(was.get(at))}, now ` : ""}${value(is.get(at))}`);
  return after.changes.map((change) => {
    const counts = ["added", "corrected", "removed"].filter((kind) => change[kind]);
    return `${capital(change.series)}: ${counts.map((kind) => `${plural(change[kind], "value")} ${kind}`).join(", ")}`;
  });
}

const issueText = ({ point, note }) => `${size(point)}${note ? ` (${note})` : ""}`;
const data = (title) => (before, after) => [title(after), dataChanges(before, after)];
const method = (title) => (before, after) => [title, differences(methodFacts, before, after)];

const ACTIONS = {
  "stock.created": (_, after) => ["Made the stock", detailChanges(null, { ...after, age_rule: null })],
  "stock.changed": (before, after) => ["Changed the details", detailChanges(before, after)],
  "stock.deleted": (before) => [`Deleted ${before.name}, an earlier stock with this id`],
  "targets.changed": (before, after) => ["Changed the goal and targets", targetChanges(before, after)],
  "method.changed": method("Saved the method"),
  "method.deleted": method("Removed the method"),
  "series.changed": data(() => "Edited the data"),
  "series.deleted": data(() => "Deleted a series"),
  "series.imported": data(({ file }) => `Imported ${file ?? "a file"}`),
  "series.synced": data(() => "Synced from a database"),
  "series.restored": data(({ restored }) => `Restored revision ${restored}`),
  "mapping.saved": () => ["Saved how a file is read"],
  "mapping.deleted": () => ["Forgot how a file is read"],
  "forecast.issued": (before, after) => [
    `Issued the ${after.year} forecast`,
    [issueText(after), before && `It replaced ${issueText(before)}`],
  ],
  "forecast.withdrawn": (before) => [`Withdrew the ${before.year} forecast`, [issueText(before)]],
  "job.deleted": ({ kind, request }) => [`Deleted a ${words(kind)} job`, [request.year && `For ${request.year}`]],
  "region.renamed": (before) => [`Renamed the region from ${before.region ?? NOTHING}`],
};

/** An event's title, and its lines of detail. */
export function describe({ action, before, after }) {
  const [title, lines = []] = ACTIONS[action]?.(before, after) ?? [capital(action.replace(".", " "))];
  return { title, lines: lines.filter(Boolean) };
}
