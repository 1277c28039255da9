// Lays a series out as a grid: a row for each year or date, and a column for each age or month.

import { span } from "../charts/chart.js";
import { day, fullDay, month, monthAndYear } from "../lib/format.js";

const MONTHS = span(1, 12).map((number) => String(number).padStart(2, "0"));

/** Years from spawning to return: 5 for `1.3`, or 4 where the stock's rule is `sum`; and 4 for `4`. */
export function totalAge(age, rule) {
  const [first, ocean] = age.split(".").map(Number);
  return ocean === undefined ? first : Math.max(first + ocean + (rule === "sum" ? 0 : 1), 1);
}

export const placeKey = ({ year, date, age }) => `${date ?? year} ${age ?? ""}`;
export function placeText({ year, date, age, monthly }) {
  const when = date ? (monthly ? monthAndYear : fullDay)(date) : year;
  return `${when}${age ? `, age ${age}` : ""}`;
}

/** Youngest first, and then null if some values have no age. */
export function agesIn(observations) {
  const ages = new Set(observations.map((row) => row.age));
  const aged = [...ages].filter(Boolean).sort((a, b) => totalAge(a) - totalAge(b) || a.localeCompare(b));
  return ages.has(null) ? [...aged, null] : aged;
}

/** A check with no age or date is about every value of its year. */
export const concerns = (check, place) =>
  check.year === place.year &&
  (check.age == null || check.age === place.age) &&
  (check.dates == null || check.dates.includes(place.date));

const monthOf = (date) => date.slice(0, "YYYY-MM".length);

/** A dated series that never has two values in a month, such as an ocean index. */
export function isMonthly(observations) {
  if (!observations[0].date || observations.some((row) => row.age)) return false;
  const months = new Set(observations.map((row) => monthOf(row.date)));
  return months.size === observations.length && months.size > 1;
}

/** A column has a `title`, and gives the `place` that it means in the row of any year. */
function ageColumns(observations, byBrood, ageRule) {
  const ages = agesIn(observations);
  return ages.map((age) => {
    const lag = byBrood ? totalAge(age, ageRule) : 0;
    const title = age ? `Age ${age}` : ages.length > 1 ? "No age" : "Value";
    return { title, age, lag, place: (year) => ({ year: year + lag, date: null, age }) };
  });
}

function monthColumns(observations) {
  const dates = new Map(observations.map((row) => [monthOf(row.date), row.date]));
  const usualDay = Math.min(28, ...observations.map((row) => Number(row.date.slice(-2))));
  return MONTHS.map((number) => {
    const dateIn = (year) =>
      dates.get(`${year}-${number}`) ?? `${year}-${number}-${String(usualDay).padStart(2, "0")}`;
    return {
      title: month(`2000-${number}-01`),
      place: (year) => ({ year, date: dateIn(year), age: null, monthly: true }),
    };
  });
}

function yearRows(observations, columns, spare) {
  const lags = new Map(columns.map((column) => [column.age, column.lag]));
  const years = observations.map((row) => row.year - (lags.get(row.age) ?? 0));
  return span(Math.min(...years), Math.max(...years) + spare).map((year) => ({
    title: String(year),
    year,
    places: columns.map((column) => column.place(year)),
  }));
}

function dateRows(observations, columns, year) {
  const dates = new Set(observations.filter((row) => row.year === year).map((row) => row.date));
  return [...dates]
    .sort()
    .map((date) => ({ title: day(date), year, places: columns.map(({ age }) => ({ year, date, age })) }));
}

/**
 * The newest row comes first. Each cell has its `place`, what is `stored` there and its `checks`.
 *
 * `season` picks one year of a daily series. `spare` adds an empty row for the next year. With `before`, the
 * values of the revision before, a cell that differs has what it `was`.
 */
export function layOut(observations, { byBrood, ageRule, season, monthly, spare, checks, before }) {
  const shown = [...(before ?? []), ...observations].filter((row) => !byBrood || row.age);
  const columns = monthly ? monthColumns(shown) : ageColumns(shown, byBrood, ageRule);
  const index = (rows) => new Map(rows.map((row) => [placeKey(row), row]));
  const [now, earlier] = [index(observations), before && index(before)];
  function cell(place) {
    const [stored, old] = [now.get(placeKey(place)), earlier?.get(placeKey(place))];
    const changed =
      Boolean(earlier) && ["value", "se", "confirmed"].some((field) => stored?.[field] !== old?.[field]);
    return { place, stored, changed, was: old, checks: checks.filter((check) => concerns(check, place)) };
  }
  const rows = season ? dateRows(shown, columns, season) : yearRows(shown, columns, spare ? 1 : 0);
  return {
    columns,
    byYear: !season,
    rows: rows.reverse().map(({ places, ...row }) => ({ ...row, cells: places.map(cell) })),
  };
}

/** The sum of a row's ages. Unknown is not zero, so it says whether any is missing. */
export function rowTotal({ cells }) {
  const aged = cells.filter((cell) => cell.place.age);
  const known = aged.filter((cell) => cell.stored);
  const sum = known.reduce((total, cell) => total + cell.stored.value, 0);
  return known.length ? { sum: Number(sum.toPrecision(12)), whole: known.length === aged.length } : null;
}
