// The odds of meeting an escapement goal, against the catch.

import { brief, chance, level, whole } from "../lib/format.js";
import { html, useMemo } from "../lib/view.js";
import { along, Chart, COLOURS } from "./chart.js";

function oddsSpec({ outlooks, max_risk, caught }, plan) {
  const rows = [...outlooks, ...plan].sort((a, b) => a.catch - b.catch);
  const x = [...new Set(rows.map((row) => row.catch))];
  const odds = (some) =>
    along(
      x,
      some,
      (row) => row.catch,
      (row) => row.meets_goal,
    );
  const curve = odds(rows);
  const layers = [
    { style: "line", values: curve, colour: COLOURS.data, label: "Chance of meeting the goal" },
    {
      style: "dashed",
      values: x.map(() => 1 - max_risk),
      colour: COLOURS.guide,
      label: `${level(max_risk)} risk`,
    },
    { style: "points", values: odds(plan), colour: COLOURS.forecast, label: "Your plan" },
  ];
  const read = (at) => `A catch of ${whole(x[at])}: ${chance(curve[at])}`;
  return {
    x,
    layers,
    read,
    height: 240,
    xFormat: brief,
    xLabel: caught == null ? "Planned catch (fish)" : "Further catch (fish)",
    yFormat: level,
    yRange: [0, 1.02],
  };
}

export function OddsChart({ risk, outlook }) {
  const spec = useMemo(() => oddsSpec(risk, outlook ? [outlook] : []), [risk, outlook]);
  return html`
    <${Chart} spec=${spec} description="The chance of meeting the goal falls as the catch rises" />
  `;
}
