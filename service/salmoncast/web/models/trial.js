// Tries a model while it is being built: this year's forecast, its past error, and its equations.

import { link } from "../lib/address.js";
import { path, post } from "../lib/api.js";
import { level, mainInterval, percent, plural, range, size } from "../lib/format.js";
import { useCanWrite } from "../lib/key.js";
import { createContext, html, useContext, useState } from "../lib/view.js";
import { useJob } from "../results/job.js";
import { OwnWorkings } from "../results/workings.js";
import { Notice, Prose, Warnings } from "../ui/notices.js";
import { readModel } from "./schema.js";

/** A form that offers trials provides `{ stock, models, ages, scope() }`. */
export const Building = createContext(null);

const refusal = (text) => html`<${Notice} kind="error"><${Prose} text=${text} /><//>`;

/** The goal has no part in a trial. */
const aboutTheModel = ({ code }) => !code.startsWith("goal_");

function Outcome({ id }) {
  const address = path`comparisons/${id}`;
  const { data: job, error } = useJob(address);
  if (error) return refusal(error.message);
  if (!job?.finished_at) {
    const cancel = () => post(`${address}/cancel`).catch(() => {}); // it may have ended meanwhile
    return html`
      <div class="progress">
        ${job?.progress > 0 ? html`<progress key="known" aria-label="Progress" value=${job.progress} />` : html`<progress aria-label="Progress" />`}
        <button type="button" onClick=${cancel}>Cancel the trial</button>
      </div>
    `;
  }
  if (!job.result) return job.error ? refusal(job.error.detail) : html`<p>The trial was cancelled.</p>`;
  const [{ forecast, scores }] = job.result.models;
  const interval = mainInterval(forecast.intervals);
  return html`
    <p>
      <b>${forecast.year}: ${size(forecast.point, forecast.measure)}</b>
      ${` (${level(interval.level)} range ${range(interval, forecast.measure)}). `}
      ${
        scores.mape == null
          ? "It has no past error, since it could forecast no past year. "
          : `It missed by ${percent(scores.mape)} on average over ${plural(scores.n, "past year")}. `
      }
      <a href=${link(["comparisons", id])} target="_blank">Year by year</a>
    </p>
    <${Warnings} items=${forecast.notices.filter(aboutTheModel).map((notice) => notice.plain)} />
    <${OwnWorkings} result=${forecast} brief />
  `;
}

/** `value` is a draft of a model, for one `age` or else for all that the form has ticked. */
export function Trial({ name, value, age }) {
  const [building, canWrite] = [useContext(Building), useCanWrite()];
  const [tried, setTried] = useState({});
  if (!building || !value?.name) return null;

  function request() {
    const scope = { ...building.scope(), ...(age && { ages: [age] }) };
    return { stock: building.stock.id, ...scope, models: [readModel(value, name, building.models)] };
  }
  // An answer is shown only beside the settings that made it.
  let settings;
  try {
    settings = JSON.stringify(request());
  } catch (error) {
    settings = error.message;
  }
  async function start() {
    try {
      setTried({ settings, id: (await post("comparisons", request())).id });
    } catch (error) {
      const said = error.errors?.map((fault) => fault.message).join(" ") ?? error.message;
      setTried({ settings, fault: error.status === undefined ? "Fill in every field of this model first." : said });
    }
  }
  const { id, fault } = tried.settings === settings ? tried : {};
  return html`
    <div class="field wide trial">
      <button type="button" disabled=${!canWrite} onClick=${start}>${age ? `Try age ${age}` : "Try it"}</button>
      <div role="status">${fault ? refusal(fault) : id && html`<${Outcome} key=${id} id=${id} />`}</div>
    </div>
  `;
}
