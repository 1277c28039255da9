// A forecast's number, always with what it counts and what made it.

import { stockLink } from "../lib/address.js";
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

/** Says so if the stock's data, or what it is said to count, has changed since the job. */
export function OlderData({ job, stock, again = stockLink(stock.id, "forecast", { from: job.id }) }) {
  const { request, result } = job;
  const older = request.revision < stock.revision;
  const renamed = request.model?.target === "returns" && result.measure !== stock.measure;
  return (
    (older || renamed) &&
    html`
      <${Notice}>
        ${older && `The data has changed since this was made from revision ${request.revision}.`}
        ${renamed && `The stock's returns are now said to count its ${words(stock.measure)}.`}
        <a href=${result.inseason ? stockLink(stock.id, "season") : again}>Run it again</a>
      <//>
    `
  );
}
