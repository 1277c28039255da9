// Move a planned catch, and watch the odds of meeting the escapement goal.

import { span } from "../charts/chart.js";
import { OddsChart } from "../charts/odds.js";
import { setQuery } from "../lib/address.js";
import { get } from "../lib/api.js";
import { agesText, chance, exact, level, whole, words } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html, useEffect } from "../lib/view.js";
import { Download } from "../ui/download.js";
import { NumberField } from "../ui/fields.js";
import { Faults, placeFaults, useDraft } from "../ui/form.js";
import { Card, Facts, Fold } from "../ui/layout.js";
import { Notice, Prose, Warnings } from "../ui/notices.js";

const FISHABLE = ["run", "terminal_run"];
const FIELDS = ["catch", "goal_lower", "goal_upper", "max_risk", "catch_cv", "loss_rate"];
const TYPING_PAUSE = 150;
/** Browsers limit how often the address may change. */
const ADDRESS_PAUSE = 400;
const MOST_STOPS = 150;
const WAITING = "…";

function readTerms(draft) {
  const terms = {
    goal_lower: parse.number(draft.goal_lower, "goal_lower"),
    goal_upper: parse.number(draft.goal_upper, "goal_upper"),
    keep_ages: true,
    max_risk: parse.share(draft.max_risk, "max_risk"),
    catch_cv: parse.share(draft.catch_cv, "catch_cv"),
    loss_rate: parse.share(draft.loss_rate, "loss_rate"),
  };
  if (terms.goal_lower === null && terms.goal_upper !== null)
    throw parse.fault("goal_lower", "A goal needs its lower end.");
  return terms;
}

/** Round catches from none to `most`. */
function sliderStops(most) {
  const unit = Math.max(1, 10 ** Math.floor(Math.log10(most / MOST_STOPS)));
  const step = [1, 2, 5, 10].map((times) => times * unit).find((size) => most / size <= MOST_STOPS);
  return span(0, Math.max(1, Math.ceil(most / step))).map((stop) => stop * step);
}

/** The odds at every stop of the slider come at once, so that they move with it and none is interpolated. */
async function readRisk(address, terms) {
  const { catch_curve: curve } = await get(address, terms);
  return get(address, { ...terms, catch: sliderStops(curve.at(-1).catch) });
}

function Slider({ stops, value, onChange }) {
  return html`
    <input
      type="range"
      aria-label="Move the planned catch"
      min="0"
      max=${stops.at(-1).catch}
      step=${stops[1].catch}
      value=${Number(value.replace(/[,\s]/g, "")) || 0}
      onInput=${(event) => onChange(whole(Number(event.target.value)))}
    />
  `;
}

/** `outlook` is missing until the answer for the catch on show has come. */
function Odds({ risk, outlook }) {
  const odds = (key) => (outlook ? chance(outlook[key]) : WAITING);
  const { lower, upper } = risk.escapement_goal;
  const facts = [
    upper !== null && ["Inside the goal range", odds("within_range")],
    upper !== null && [`Above ${exact(upper)}`, odds("above_range")],
    [
      `Largest ${risk.caught == null ? "" : "further "}catch at ${level(risk.max_risk)} risk`,
      risk.largest_catch === null ? "None" : whole(Math.floor(risk.largest_catch)),
    ],
  ];
  return html`
    <div class="headline" role="status">
      <p class="number"><strong>${odds("meets_goal")}</strong></p>
      <p>chance of leaving at least ${exact(lower)} spawners${risk.ages && ` of ${agesText(risk.ages)}`}</p>
    </div>
    <${Facts} items=${facts} />
  `;
}

/** Both answers are missing unless they are for exactly what the fields hold. */
function useOdds(address, draft, hasGoal) {
  const { catch: typed, ...typedTerms } = draft;
  const ready = hasGoal || !parse.isBlank(draft.goal_lower);
  const terms = useLoad(() => ready && readRisk(address, readTerms(draft)), [address, typedTerms], {
    delay: TYPING_PAUSE,
  });
  const stop = terms.data?.outlooks?.find((one) => whole(one.catch) === (typed || "0"));
  async function readOutlook() {
    const planned = parse.number(typed, "catch") ?? 0;
    if (planned < 0) throw parse.fault("catch", "A catch cannot be below zero.");
    return (await get(address, { ...readTerms(draft), catch: planned })).outlooks[0];
  }
  const asked = Boolean(terms.data) && !stop;
  const typedIn = useLoad(() => asked && readOutlook(), [address, draft, asked], { delay: TYPING_PAUSE });
  return { risk: terms.data, outlook: stop ?? typedIn.data, error: terms.error ?? typedIn.error, ready };
}

/** The plain memo has no plan. These ask for the one on show, with every term that its odds rest on. */
function PlanMemo({ address, risk, outlook, year }) {
  const { lower, upper } = risk.escapement_goal;
  const { catch_cv, loss_rate } = risk;
  const plan = {
    catch: outlook.catch,
    goal_lower: lower,
    goal_upper: upper,
    keep_ages: true,
    catch_cv,
    loss_rate,
  };
  return html`
    <div class="actions" role="group" aria-label="Memos with this catch">
      <${Download}
        address="${address}/report"
        query=${{ ...plan, format: "docx" }}
        name="${year}-planned-catch.docx"
      >
        Word memo with this catch
      <//>
      <${Download} address="${address}/report" query=${plan} name="${year}-planned-catch.html">
        Web page with this catch
      <//>
    </div>
    <p class="hint">The other downloads leave the planned catch out.</p>
  `;
}

function catchField(inseason) {
  if (!inseason?.still_to_come)
    return { label: "Planned catch", hint: inseason && "For the whole season, with what is caught already." };
  return {
    label: "Further catch",
    hint: `Beyond the ${whole(inseason.catch_to_date)} caught, from the fish still to come.`,
  };
}

/** A stock's own error or loss, which a blank field stands for. */
const stated = (share) => String(Number((100 * (share ?? 0)).toPrecision(6)));

function Planner({ address, goal, query, result }) {
  const { draft, bind } = useDraft(Object.fromEntries(FIELDS.map((field) => [field, query[field] ?? ""])));
  const { risk, outlook, error, ready } = useOdds(`${address}/harvest-risk`, draft, Boolean(goal));
  useEffect(() => {
    const timer = setTimeout(
      () => FIELDS.some((field) => draft[field] !== (query[field] ?? "")) && setQuery(draft),
      ADDRESS_PAUSE,
    );
    return () => clearTimeout(timer);
  }, [draft]);

  const faults = error ? placeFaults(error, FIELDS) : {};
  const goalFields = html`
    <${NumberField} label="Lower goal" placeholder=${goal && exact(goal.lower)} ...${bind("goal_lower")} />
    <${NumberField}
      label="Upper goal"
      placeholder=${goal?.upper && !draft.goal_lower ? exact(goal.upper) : "None"}
      ...${bind("goal_upper")}
    />
  `;
  return html`
    <${Faults.Provider} value=${faults}>
      ${!goal && html`<div class="fields">${goalFields}</div>`}
      <div class="planner" hidden=${!ready}>
        <div>
          <${NumberField} ...${catchField(result.inseason)} placeholder="0" ...${bind("catch")} />
          ${
            risk &&
            html`
              <${Slider} stops=${risk.outlooks} ...${bind("catch")} />
              <${Odds} risk=${risk} outlook=${outlook} />
            `
          }
          ${!risk && !error && ready && html`<p class="waiting">Working out the odds…</p>`}
        </div>
        ${risk && html`<${OddsChart} risk=${risk} outlook=${outlook} />`}
      </div>
      ${faults[""] && html`<${Notice} kind="error"><${Prose} text=${faults[""]} /><//>`}
      <${Warnings} of=${risk} />
      ${outlook && html`<${PlanMemo} address=${address} risk=${risk} outlook=${outlook} year=${result.year} />`}
      <${Fold}
        title="Risk, losses and other goals"
        open=${["max_risk", "catch_cv", "loss_rate", goal && "goal_lower"].some((field) => query[field])}
      >
        <div class="fields">
          <${NumberField}
            label="Accepted risk (%)"
            placeholder="10"
            hint="Of missing the goal."
            ...${bind("max_risk")}
          />
          <${NumberField}
            label="Error in the catch (%)"
            placeholder=${stated(risk?.catch_cv)}
            hint="How far a real catch strays from its plan, as a CV."
            ...${bind("catch_cv")}
          />
          <${NumberField}
            label="Losses on the way (%)"
            placeholder=${stated(risk?.loss_rate)}
            hint="Uncaught fish that die before spawning."
            ...${bind("loss_rate")}
          />
          ${goal && goalFields}
        </div>
      <//>
    <//>
  `;
}

/** The plan is kept in the page's address, so that a link to it shows the same odds. */
export function CatchPlanner({ address, result, goal, query }) {
  const { measure } = result;
  if (!FISHABLE.includes(measure)) {
    return (
      measure !== "index" &&
      html`
        <${Card}
          title="Plan a catch"
          about="This is a forecast of ${words(measure)}, so no catch can be taken from it."
        />
      `
    );
  }
  const about = goal
    ? "The odds of meeting the escapement goal after fishing."
    : "Give an escapement goal to see the odds of meeting it after fishing.";
  return html`
    <${Card} title="Plan a catch" about=${about}>
      <${Planner} address=${address} goal=${goal} query=${query} result=${result} />
    <//>
  `;
}
