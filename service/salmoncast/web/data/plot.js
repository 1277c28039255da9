// The grid of a yearly series as a plot: counts of fish as bars stacked by age, and anything else as lines.

import { Chart, COLOURS, PALETTE, YEAR_STEPS } from "../charts/chart.js";
import { exact } from "../lib/format.js";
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

function plotSpec({ ages, rows: newestFirst }, { counts, heading, name }) {
  const rows = [...newestFirst].reverse();
  // A total with no age is drawn only where its year has no ages, so that no fish is stacked twice.
  const drawn = (row, cell) => cell.place.age || !row.cells.some((other) => other.place.age && other.stored);
  const columns = ages.map((age, c) => ({
    label: age ? `Age ${age}` : ages.length > 1 && "No age",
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
  function read(at) {
    const cells = rows[at].cells.filter((cell) => cell.stored);
    const said = cells.map(
      ({ place, stored }) => `${exact(stored.value)}${place.age ? ` at age ${place.age}` : ""}`,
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

export function SeriesPlot({ grid, counts, heading, name }) {
  const spec = useMemo(() => plotSpec(grid, { counts, heading, name }), [grid]);
  return html`
    <${Chart}
      spec=${spec}
      description="${name} by ${heading.toLowerCase()}. The table below has the values."
    />
  `;
}
