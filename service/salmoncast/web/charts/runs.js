// Past runs by year, with forecasts and their intervals drawn over them.

import { capital, counted, level, mainInterval, range, size, unitOf, words } from "../lib/format.js";
import { html, useMemo } from "../lib/view.js";
import { along, Chart, COLOURS, span, YEAR_STEPS } from "./chart.js";

const MOST_YEARS = 40;

function runsSpec(history, forecasts, measure, goal) {
  const years = [...history, ...forecasts].map((row) => row.year);
  const firstForecast = Math.min(...forecasts.map((row) => row.year));
  const last = Math.max(...years);
  const x = span(Math.min(firstForecast, Math.max(Math.min(...years), last - MOST_YEARS)), last);
  const byYear = (rows, value) => along(x, rows, (row) => row.year, value);
  const observed = byYear(history, (row) => row.value);
  const points = byYear(forecasts, (row) => row.point);
  const intervals = byYear(forecasts, (row) => mainInterval(row.intervals));
  const levels = new Set(intervals.filter(Boolean).map((interval) => interval.level));
  const ends = (end) => intervals.map((interval) => interval?.[end] ?? null);
  const layers = [
    { style: "bars", values: observed, colour: "#8dbccb", label: `Observed ${words(measure)}` },
    goal != null && {
      style: "dashed",
      values: x.map(() => goal),
      colour: COLOURS.guide,
      label: "Lower escapement goal",
    },
    { style: "points", values: points, colour: COLOURS.forecast, label: "Forecast" },
    levels.size > 0 && {
      style: "whiskers",
      values: ends("upper"),
      lower: ends("lower"),
      colour: COLOURS.forecast,
      label: levels.size === 1 ? `${level([...levels][0])} range` : "Range",
    },
  ];
  function read(at) {
    const parts = [
      observed[at] != null && `observed ${counted(observed[at], measure)}`,
      points[at] != null && `forecast ${size(points[at], measure)} (${range(intervals[at], measure)})`,
    ];
    return `${x[at]}: ${parts.filter(Boolean).join(", ") || "no count"}`;
  }
  return { x, layers: layers.filter(Boolean), read, xPad: 0.7, xSteps: YEAR_STEPS, yLabel: unitOf(measure) };
}

/** `history` has `year` and `value`, and `forecasts` have `year`, `point` and `intervals`. */
export function RunsChart({ history, forecasts, measure, goal }) {
  const spec = useMemo(
    () => runsSpec(history, forecasts, measure, goal),
    [JSON.stringify([history, forecasts, measure, goal])],
  );
  const description = `${capital(words(measure))} by year, as observed and as forecast`;
  return html`<${Chart} spec=${spec} description=${description} />`;
}
