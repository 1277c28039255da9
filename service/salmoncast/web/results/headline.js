// A forecast's number, always with what it counts and what made it.

import { agesText, day, level, mainInterval, moment, spoken, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { Notice } from "../ui/notices.js";

export function Headline({
  job: { result, request, finished_at: finished },
  madeBy = `Model: ${modelTitle(request.model.name)}`,
}) {
  const { measure, inseason } = result;
  const interval = mainInterval(result.intervals);
  const target = request.model?.target ?? "returns";
  const what = measure === "index" && target !== "returns" ? words(target) : words(measure);
  return html`
    <div class="headline">
      <p class="what">
        ${result.year}
        ${what}${request.ages && `, ${agesText(request.ages)}`}${inseason && `, as of ${day(inseason.date)}`}
      </p>
      <p class="number">
        <strong>${spoken(result.point, measure)}</strong>
        ${measure !== "index" && "fish"}
      </p>
      ${
        interval &&
        html`
          <p class="reach">
            ${level(interval.level)} chance of between
            <b>${spoken(interval.lower, measure)}</b>
            and
            <b>${spoken(interval.upper, measure)}</b>
          </p>
        `
      }
      <p class="about">${madeBy} · ${moment(finished)}</p>
    </div>
  `;
}

/** Says so if the stock's data has changed since a job that is not a forecast. */
export function OlderData({ job: { request }, stock, again }) {
  return (
    request.revision < stock.revision &&
    html`
      <${Notice}>
        The data has changed since this was made from revision ${request.revision}.
        <a href=${again}>Run it again</a>
      <//>
    `
  );
}
