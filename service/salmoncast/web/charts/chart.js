// One chart, drawn by uPlot, with a legend and a line that reads out whatever is under the pointer.

import { brief } from "../lib/format.js";
import { html, useLayoutEffect, useRef, useState } from "../lib/view.js";
import uPlot from "../vendor/uplot/uplot.js";

export const COLOURS = {
  data: "#1f6f8b",
  forecast: "#c8502a",
  band: "rgba(200, 80, 42, 0.16)",
  faint: "#c2ccd2",
  guide: "#4a5a64",
  flag: "#b3261e",
  grid: "#e9edf0",
};
/** Told apart by lightness as well as hue. */
export const PALETTE = ["#9fd0dd", "#1f6f8b", "#f0b35b", "#c8502a", "#6b5b95", "#8fb573"];
export const YEAR_STEPS = [1, 2, 5, 10, 20, 50];

const FONT = `12px ${getComputedStyle(document.documentElement).getPropertyValue("--font")}`;
const HEADROOM = 1.08;
const BAR_SHARE = 0.78;
const WIDEST_BAR = 40;

const STYLES = {
  line: ({ colour, width = 2 }) => ({ stroke: colour, width, points: { show: false } }),
  dashed: ({ colour }) => ({ stroke: colour, width: 1.5, dash: [6, 4], points: { show: false } }),
  dotted: ({ colour }) => ({ stroke: colour, width: 2, points: { show: true, size: 5, fill: colour } }),
  points: ({ colour }) => ({
    stroke: colour,
    paths: () => null,
    points: { show: true, size: 10, fill: colour },
  }),
  rings: ({ colour }) => ({ stroke: colour, paths: () => null, points: { show: true, size: 13, width: 3 } }),
  bars: ({ colour }) => ({
    fill: colour,
    width: 0,
    paths: uPlot.paths.bars({ size: [BAR_SHARE, WIDEST_BAR] }),
    points: { show: false },
  }),
  unseen: () => ({ paths: () => null, points: { show: false } }),
};

/** Strokes from each value down to the layer's `lower` value, for an interval in a single year. */
function whiskers({ colour, lower, width = 3 }) {
  function paths(plot, index) {
    const stroke = new Path2D();
    plot.data[index].forEach((upper, at) => {
      if (upper == null) return;
      const x = plot.valToPos(plot.data[0][at], "x", true);
      stroke.moveTo(x, plot.valToPos(lower[at], "y", true));
      stroke.lineTo(x, plot.valToPos(upper, "y", true));
    });
    return { stroke };
  }
  return { stroke: colour, width, paths, points: { show: false } };
}

function axis(label, format, more) {
  const lines = { stroke: COLOURS.grid, width: 1 };
  const values = (_, ticks) => ticks.map((tick) => format(tick));
  return {
    label,
    values,
    font: FONT,
    labelFont: FONT,
    labelSize: 20,
    stroke: COLOURS.guide,
    grid: lines,
    ticks: { ...lines, size: 4 },
    ...more,
  };
}

function options(spec, width, onPoint) {
  const { x, layers, height = 280, xPad = 0, xFormat = String, yFormat = brief } = spec;
  const fromZero = (_, low, high) => [Math.min(0, low * HEADROOM), Math.max(0, high * HEADROOM) || 1];
  return {
    width,
    height,
    padding: [10, 18, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: {
      x: { time: false, range: [x[0] - xPad, x.at(-1) + xPad] },
      y: spec.fromZero === false ? {} : { range: spec.yRange ?? fromZero },
    },
    axes: [
      axis(spec.xLabel, xFormat, { incrs: spec.xSteps, size: 28, space: 56, grid: { show: false } }),
      axis(spec.yLabel, yFormat, { size: 48 }),
    ],
    series: [{}, ...layers.map((layer) => (STYLES[layer.style] ?? whiskers)(layer))],
    bands: layers.flatMap((layer, index) =>
      layer.fill ? [{ series: [index + 1, index + 2], fill: layer.fill }] : [],
    ),
    hooks: { setCursor: [(plot) => onPoint(plot.cursor.idx)] },
  };
}

/**
 * `spec` has `x`, and `layers` of `{ values, style, colour, label }`, the first at the back. One with `fill`
 * is shaded down to the next. `read(index)` puts one position into words. Keep `spec` in `useMemo`.
 */
export function Chart({ spec, description }) {
  const holder = useRef(null);
  const [point, setPoint] = useState(null);
  useLayoutEffect(() => {
    const element = holder.current;
    const plot = new uPlot(
      options(spec, element.clientWidth, setPoint),
      [spec.x, ...spec.layers.map((layer) => layer.values)],
      element,
    );
    const watcher = new ResizeObserver(() =>
      plot.setSize({ width: element.clientWidth, height: plot.height }),
    );
    watcher.observe(element);
    return () => {
      watcher.disconnect();
      plot.destroy();
    };
  }, [spec]);

  const legend = spec.legend ?? spec.layers.filter((layer) => layer.label);
  return html`
    <figure class="chart">
      <ul class="legend">
        ${legend.map(
          (layer) => html`
            <li>
              <i
                class=${layer.fill ? "bars" : layer.style}
                style=${{ color: layer.fill ?? layer.colour }}
              ></i>
              ${layer.label}
            </li>
          `,
        )}
      </ul>
      <div ref=${holder} class="canvas" role="img" aria-label=${description}></div>
      <p class="readout" aria-hidden="true">
        ${point != null && point < spec.x.length && spec.read?.(point)}
      </p>
    </figure>
  `;
}

/** Every whole number from `first` to `last`, so that a missing year shows as a gap. */
export const span = (first, last) => Array.from({ length: last - first + 1 }, (_, step) => first + step);

/** The values of `rows` at each of `x`, with null where there is none. */
export function along(x, rows, place, value) {
  const found = new Map(rows.map((row) => [place(row), value(row)]));
  return x.map((at) => found.get(at) ?? null);
}
