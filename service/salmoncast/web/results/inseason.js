// What an in-season update adds to a forecast's page.

import { PathChart, TimingChart } from "../charts/season.js";
import { day, exact, signedPercent, size } from "../lib/format.js";
import { html } from "../lib/view.js";
import { Card, Facts } from "../ui/layout.js";

export function UpdateFacts({ result: { inseason, point, measure } }) {
  const { prior, date, to_date: toDate } = inseason;
  return html`
    <${Facts}
      kind="figures"
      items=${[
        [`Counted by ${day(date)}`, exact(Number(toDate.toPrecision(12)))],
        ["Preseason forecast", size(prior.point, measure)],
        prior.point > 0 && ["Change", signedPercent(100 * (point / prior.point - 1))],
      ]}
    />
  `;
}

export function SeasonCharts({ result: { inseason, year, measure }, series }) {
  return html`
    ${
      inseason.seasons?.length > 0 &&
      html`
        <${Card}
          title="The run's timing"
          about="A line that climbs later than the others may be a late run rather than a weak one."
        >
          <${TimingChart} seasons=${inseason.seasons} year=${year} name=${series} />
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
