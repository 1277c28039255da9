// What an in-season update adds to a forecast's page.

import { EscapementChart, PathChart, TimingChart } from "../charts/season.js";
import { day, exact, level, mainInterval, range, signedPercent, size } from "../lib/format.js";
import { html } from "../lib/view.js";
import { Card, Facts } from "../ui/layout.js";
import { aside } from "../ui/table.js";

export function UpdateFacts({ result: { inseason, point, measure } }) {
  const { prior, date, to_date: toDate, catch_to_date: caught, still_to_come: left } = inseason;
  const sum = (value) => exact(Number(value.toPrecision(12)));
  const interval = left && !inseason.finished && mainInterval(left.intervals);
  return html`
    <${Facts}
      kind="figures"
      items=${[
        [`${left ? "Escaped" : "Counted"} by ${day(date)}`, sum(toDate)],
        left && ["Caught", sum(caught)],
        left && [
          "Still to come",
          html`${size(left.point, measure)}${aside(interval && `${level(interval.level)}: ${range(interval, measure)}`)}`,
        ],
        ["Preseason forecast", size(prior.point, measure)],
        prior.point > 0 && ["Change", signedPercent(100 * (point / prior.point - 1))],
      ]}
    />
  `;
}

/** Daily counts have no ages, so they cannot be set against a goal for other ages than theirs. */
const hasGoalPath = (result, targets) =>
  Boolean(targets?.escapement_goal && result.inseason.escapement?.length) &&
  !result.goal_ages &&
  result.goal_answered;

export function GoalPath({ result, targets }) {
  if (!hasGoalPath(result, targets)) return null;
  const lossRate = result.measure === "escapement" ? 0 : (targets.loss_rate ?? 0);
  return html`<${EscapementChart}
    days=${result.inseason.escapement}
    goal=${targets.escapement_goal}
    lossRate=${lossRate}
  />`;
}

export function SeasonCharts({ result, series, targets }) {
  const { inseason, year, measure } = result;
  const name = inseason.still_to_come ? "count plus catch" : series;
  return html`
    ${
      hasGoalPath(result, targets) &&
      html`
        <${Card}
          title="The escapement and the goal"
          about="The path is what would just reach the goal at the usual timing."
        >
          <${GoalPath} result=${result} targets=${targets} />
        <//>
      `
    }
    ${
      inseason.seasons?.length > 0 &&
      html`
        <${Card}
          title="The run's timing"
          about="A line that climbs later than the others may be a late run rather than a weak one."
        >
          <${TimingChart} seasons=${inseason.seasons} year=${year} name=${name} />
        <//>
      `
    }
    ${
      inseason.path.length > 1 &&
      html`
        <${Card} title="The forecast, day by day"><${PathChart} inseason=${inseason} measure=${measure} /><//>
      `
    }
  `;
}
