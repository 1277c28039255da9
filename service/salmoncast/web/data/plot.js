// The grid of a yearly or monthly series as a plot: counts of fish as bars stacked by age, and anything else as lines.

import { Chart, COLOURS, PALETTE, YEAR_STEPS } from "../charts/chart.js";
import { monthAndYear, rounder } from "../lib/format.js";
import { html, useMemo } from "../lib/view.js";

const add = (values) =>
  values.some((value) => value != null) ? values.reduce((sum, value) => sum + (value ?? 0), 0) : null;

/** One part for each age. Where there are more ages than colours, the smallest share a part. */
function stackedParts(columns) {
  if (columns.length <= PALETTE.length) return columns;
  const largest = [...columns].sort((a, b) => add(b.values) - add(a.values)).slice(0, PALETTE.length - 1);
  const others = columns.filter((column) => !largest.includes(column));
  const rest = others[0].values.map((_, at) => add(others.map((column) => column.values[at])));
  return [...columns.filter((column) => largest.includes(column)), { label: "Other ages", values: rest }];
}

function barLayers(columns) {
  const parts = stackedParts(columns);
  return parts.map((part, index) => ({
    style: "bars",
    label: part.label,
    colour: parts.length > 1 ? PALETTE[index] : COLOURS.data,
    values: part.values.map((_, at) => add(parts.slice(0, index + 1).map((below) => below.values[at]))),
  }));
}

function plotSpec({ columns: heads, rows: newestFirst }, { counts, heading, name }) {
  const rows = [...newestFirst].reverse();
  // A total with no age is drawn only where its year has no ages, so that no fish is stacked twice.
  const drawn = (row, cell) => cell.place.age || !row.cells.some((other) => other.place.age && other.stored);
  const columns = heads.map(({ age, title }, c) => ({
    label: (age || heads.length > 1) && title,
    values: rows.map((row) => (drawn(row, row.cells[c]) ? (row.cells[c].stored?.value ?? null) : null)),
  }));
  const parts = counts
    ? barLayers(columns)
    : columns.map((column, c) => ({ ...column, style: "dotted", colour: PALETTE[(c + 1) % PALETTE.length] }));
  const flagged = rows.map((row, at) =>
    row.cells.some((cell) => cell.checks.length)
      ? Math.max(...parts.map((part) => part.values[at] ?? 0))
      : null,
  );
  const flags = flagged.some((value) => value != null)
    ? [{ style: "rings", values: flagged, colour: COLOURS.flag, label: "Flagged" }]
    : [];
  const rounded = rounder(columns.flatMap((column) => column.values));
  function read(at) {
    const cells = rows[at].cells.filter((cell) => cell.stored);
    const said = cells.map(
      ({ place, stored }) => `${rounded(stored.value)}${place.age ? ` at age ${place.age}` : ""}`,
    );
    return `${rows[at].title}: ${said.join("; ") || "no value"}`;
  }
  return {
    x: rows.map((row) => row.year),
    layers: [...[...parts].reverse(), ...flags],
    legend: [...parts, ...flags].filter((layer) => layer.label),
    read,
    height: 240,
    xPad: 0.7,
    xSteps: YEAR_STEPS,
    xLabel: heading,
    yLabel: name,
    fromZero: counts,
  };
}

/** Every month of every year as one line. A month with no value is a gap. */
function monthlySpec({ rows }, { name }) {
  const all = [...rows].reverse().flatMap((row) =>
    row.cells.map((cell, c) => ({ ...cell, x: row.year + c / row.cells.length })),
  );
  const cells = all.slice(0, all.findLastIndex((cell) => cell.stored) + 1);
  const values = cells.map((cell) => cell.stored?.value ?? null);
  const rounded = rounder(values);
  const alone = values.some((value, at) => value != null && values[at - 1] == null && values[at + 1] == null);
  return {
    x: cells.map((cell) => cell.x),
    layers: [{ style: alone ? "dotted" : "line", width: 1.5, values, colour: COLOURS.data }],
    read: (at) => `${monthAndYear(cells[at].place.date)}: ${rounded(values[at])}`,
    height: 240,
    xSteps: YEAR_STEPS,
    xLabel: "Year",
    yLabel: name,
    fromZero: false,
  };
}

export function SeriesPlot({ grid, monthly, counts, heading, name }) {
  const spec = useMemo(() => (monthly ? monthlySpec : plotSpec)(grid, { counts, heading, name }), [grid]);
  return html`
    <${Chart}
      spec=${spec}
      description="${name} by ${monthly ? "month" : heading.toLowerCase()}. The table below has the values."
    />
  `;
}
