// Lays a series out as a grid: a row for each year or date, and a column for each age.

import { span } from "../charts/chart.js";
import { day, fullDay } from "../lib/format.js";

/** Years from spawning to return: 5 for `1.3`, and 4 for `4`. */
export function totalAge(age) {
  const [first, ocean] = age.split(".").map(Number);
  return ocean === undefined ? first : first + ocean + 1;
}

export const placeKey = ({ year, date, age }) => `${date ?? year} ${age ?? ""}`;
export const placeText = ({ year, date, age }) =>
  `${date ? fullDay(date) : year}${age ? `, age ${age}` : ""}`;

/** Youngest first, and then null if some values have no age. */
export function agesIn(observations) {
  const ages = new Set(observations.map((row) => row.age));
  const aged = [...ages].filter(Boolean).sort((a, b) => totalAge(a) - totalAge(b) || a.localeCompare(b));
  return ages.has(null) ? [...aged, null] : aged;
}

/** A check with no age is about every value of its year. */
export const concerns = (check, place) =>
  check.year === place.year && (check.age == null || check.age === place.age);

function yearRows(observations, ages, byBrood, spare) {
  const lag = (age) => (byBrood ? totalAge(age) : 0);
  const years = observations.map((row) => row.year - lag(row.age));
  return span(Math.min(...years), Math.max(...years) + spare).map((year) => ({
    title: String(year),
    year,
    places: ages.map((age) => ({ year: year + lag(age), date: null, age })),
  }));
}

function dateRows(observations, ages, year) {
  const dates = new Set(observations.filter((row) => row.year === year).map((row) => row.date));
  return [...dates]
    .sort()
    .map((date) => ({ title: day(date), year, places: ages.map((age) => ({ year, date, age })) }));
}

/**
 * The newest row comes first. Each cell has its `place`, what is `stored` there and its `checks`.
 *
 * `season` picks one year of a dated series. `spare` adds an empty row for the next year. With `before`, the
 * values of the revision before, a cell that differs has what it `was`.
 */
export function layOut(observations, { byBrood, season, spare, checks, before }) {
  const shown = [...observations, ...(before ?? [])].filter((row) => !byBrood || row.age);
  const ages = agesIn(shown);
  const index = (rows) => new Map(rows.map((row) => [placeKey(row), row]));
  const [now, earlier] = [index(observations), before && index(before)];
  function cell(place) {
    const [stored, old] = [now.get(placeKey(place)), earlier?.get(placeKey(place))];
    const changed =
      Boolean(earlier) && ["value", "se", "confirmed"].some((field) => stored?.[field] !== old?.[field]);
    return { place, stored, changed, was: old, checks: checks.filter((check) => concerns(check, place)) };
  }
  const rows = season ? dateRows(shown, ages, season) : yearRows(shown, ages, byBrood, spare ? 1 : 0);
  return { ages, rows: rows.reverse().map(({ places, ...row }) => ({ ...row, cells: places.map(cell) })) };
}

/** The sum of a row's ages. Unknown is not zero, so it says whether any is missing. */
export function rowTotal({ cells }) {
  const aged = cells.filter((cell) => cell.place.age);
  const known = aged.filter((cell) => cell.stored);
  const sum = known.reduce((total, cell) => total + cell.stored.value, 0);
  return known.length ? { sum: Number(sum.toPrecision(12)), whole: known.length === aged.length } : null;
}
