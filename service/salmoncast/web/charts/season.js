// A season day by day: its running total against earlier seasons, and the forecast as it moved.

import { day, figure, level, mainInterval, range, size, unitOf, whole } from "../lib/format.js";
import { html, useMemo } from "../lib/view.js";
import { along, Chart, COLOURS, span } from "./chart.js";

const DAY = 86_400_000;
const DAY_STEPS = [1, 2, 7, 14, 28, 56, 112];
const dayNumber = (date) => Date.parse(date) / DAY;
const dayText = (number) => day(number * DAY);
const BY_DAY = { xSteps: DAY_STEPS, xFormat: dayText };
const amount = (value) => (Math.abs(value) >= 100 ? whole(value) : figure(value));

function median(values) {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

function timingSpec(seasons, year, name) {
  const starts = seasons.map((season) => dayNumber(season.first_date));
  const x = span(
    Math.min(...starts),
    Math.max(...seasons.map((season, i) => starts[i] + season.cumulative.length - 1)),
  );
  const curve = (season, after) => {
    const start = dayNumber(season.first_date);
    return x.map((at) => (at < start ? 0 : (season.cumulative[at - start] ?? after)));
  };
  const earlier = seasons
    .filter((season) => season.year !== year)
    .map((season) => curve(season, season.cumulative.at(-1)));
  const current = seasons.filter((season) => season.year === year).map((season) => curve(season, null));
  const usual = x.map((_, at) => (earlier.length ? median(earlier.map((values) => values[at])) : null));
  const layers = [
    ...earlier.map((values, index) => ({
      style: "line",
      width: 1,
      values,
      colour: COLOURS.faint,
      label: index === 0 && "Earlier seasons",
    })),
    { style: "dashed", values: usual, colour: COLOURS.guide, label: "Their median" },
    ...current.map((values) => ({
      style: "line",
      width: 3,
      values,
      colour: COLOURS.forecast,
      label: String(year),
    })),
  ];
  function read(at) {
    const now = current[0]?.[at];
    const soFar = now == null ? "" : `${amount(now)} in ${year}, `;
    return `By ${dayText(x[at])}: ${soFar}median ${amount(usual[at])}`;
  }
  return { x, layers, read, ...BY_DAY, yLabel: `Running total of ${name}` };
}

/** `seasons` are the in-season result's, all moved into the calendar of `year`. */
export function TimingChart({ seasons, year, name }) {
  const spec = useMemo(() => timingSpec(seasons, year, name), [seasons]);
  return html`<${Chart} spec=${spec} description="The running total in ${year}, against earlier seasons" />`;
}

function pathSpec({ path, prior }, measure) {
  const x = path.map((step) => dayNumber(step.date));
  const intervals = path.map((step) => mainInterval(step.intervals));
  const edge = (end) => ({
    style: "line",
    width: 1,
    colour: COLOURS.band,
    values: intervals.map((one) => one[end]),
  });
  const band = intervals[0]
    ? [{ ...edge("upper"), fill: COLOURS.band, label: `${level(intervals[0].level)} range` }, edge("lower")]
    : [];
  const layers = [
    ...band,
    { style: "dashed", values: x.map(() => prior.point), colour: COLOURS.guide, label: "Preseason forecast" },
    {
      style: "line",
      width: 3,
      values: path.map((step) => step.point),
      colour: COLOURS.forecast,
      label: "Update",
    },
  ];
  const read = (at) =>
    `${dayText(x[at])}: ${size(path[at].point, measure)} (${range(intervals[at], measure)})`;
  return { x, layers, read, ...BY_DAY, yLabel: unitOf(measure) };
}

export function PathChart({ inseason, measure }) {
  const spec = useMemo(() => pathSpec(inseason, measure), [inseason]);
  return html`<${Chart} spec=${spec} description="The forecast as it stood on each day of the season" />`;
}

function escapementSpec(days, goal, lossRate) {
  const x = days.map((one) => dayNumber(one.date));
  const pathTo = (spawners) => days.map((one) => (one.usual_share * spawners) / (1 - lossRate));
  const [needed, escaped] = [pathTo(goal.lower), days.map((one) => one.escaped)];
  const layers = [
    { style: "dashed", values: needed, colour: COLOURS.guide, label: "Path to the goal" },
    goal.upper != null && {
      style: "line",
      width: 1,
      values: pathTo(goal.upper),
      colour: COLOURS.faint,
      label: "To its upper end",
    },
    { style: "line", width: 3, values: escaped, colour: COLOURS.forecast, label: "Escaped" },
  ].filter(Boolean);
  const read = (at) =>
    `By ${dayText(x[at])}: ${escaped[at] == null ? "" : `${whole(escaped[at])} escaped, `}${whole(needed[at])} on the path`;
  return { x, layers, read, ...BY_DAY, yLabel: "Fish", height: 240 };
}

export function EscapementChart({ days, goal, lossRate }) {
  const spec = useMemo(() => escapementSpec(days, goal, lossRate), [days, goal.lower, goal.upper, lossRate]);
  return html`<${Chart}
    spec=${spec}
    description="The escapement so far, against the path that reaches the goal"
  />`;
}

function daysSpec(rows, name) {
  const x = span(dayNumber(rows[0].date), dayNumber(rows.at(-1).date));
  const values = along(
    x,
    rows,
    (row) => dayNumber(row.date),
    (row) => row.value,
  );
  const read = (at) => `${dayText(x[at])}: ${values[at] == null ? "no value" : amount(values[at])}`;
  return {
    x,
    layers: [{ style: "bars", values, colour: COLOURS.data }],
    read,
    ...BY_DAY,
    xPad: 0.7,
    yLabel: name,
    height: 220,
  };
}

/** One year of a dated series. `rows` are in order of date. */
export function DaysChart({ rows, name }) {
  const spec = useMemo(() => daysSpec(rows, name), [JSON.stringify(rows)]);
  return html`<${Chart} spec=${spec} description="${name} by day in ${rows[0].year}" />`;
}
