// A forecast's number, always with what it counts and what made it.

import { agesText, day, level, mainInterval, moment, spoken, words } from "../lib/format.js";
import { html } from "../lib/view.js";
import { modelTitle } from "../models/catalogue.js";
import { Notice } from "../ui/notices.js";

/** A number in large type, with `what` it is, its main interval as `say` words each end, and `about` its making. */
export function LeadFigure({ what, intervals, say, about, children }) {
  const interval = mainInterval(intervals);
  return html`
    <div class="headline">
      <p class="what">${what}</p>
      <p class="number">${children}</p>
      ${
        interval &&
        html`
          <p class="reach">
            ${level(interval.level)} chance of between
            <b>${say(interval.lower)}</b>
            and
            <b>${say(interval.upper)}</b>
          </p>
        `
      }
      <p class="about">${about.join(" · ")}</p>
    </div>
  `;
}

export function Headline({
  job: { result, request, finished_at: finished },
  madeBy = `Model: ${modelTitle(request.model.name)}`,
}) {
  const { measure, inseason } = result;
  const target = request.model?.target ?? "returns";
  const what = measure === "index" && target !== "returns" ? words(target) : words(measure);
  const parts = [`${result.year} ${what}`, request.ages && agesText(request.ages), inseason && `as of ${day(inseason.date)}`];
  const say = (value) => spoken(value, measure);
  return html`
    <${LeadFigure}
      what=${parts.filter(Boolean).join(", ")}
      intervals=${result.intervals}
      say=${say}
      about=${[madeBy, moment(finished)]}
    >
      <strong>${say(result.point)}</strong>
      ${measure !== "index" && "fish"}
    <//>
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
