// Move a planned catch, and watch the odds of meeting the escapement goal.

import { OddsChart } from "../charts/odds.js";
import { setQuery } from "../lib/address.js";
import { get } from "../lib/api.js";
import { chance, exact, level, whole, words } from "../lib/format.js";
import { useLoad } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html, useEffect } from "../lib/view.js";
import { NumberField } from "../ui/fields.js";
import { Faults, placeFaults, useDraft } from "../ui/form.js";
import { Card, Facts, Fold } from "../ui/layout.js";
import { Notice, Prose, Warnings } from "../ui/notices.js";

const FISHABLE = ["run", "terminal_run"];
const FIELDS = ["catch", "goal_lower", "goal_upper", "max_risk", "catch_cv", "loss_rate"];
const MOVING_PAUSE = 40;
/** Browsers limit how often the address may change. */
const ADDRESS_PAUSE = 400;
const SLIDER_STEPS = 100;
const WAITING = "…";

function readPlan(draft, hasGoal) {
  const plan = {
    catch: parse.number(draft.catch, "catch") ?? 0,
    goal_lower: parse.number(draft.goal_lower, "goal_lower"),
    goal_upper: parse.number(draft.goal_upper, "goal_upper"),
    max_risk: parse.share(draft.max_risk, "max_risk"),
    catch_cv: parse.share(draft.catch_cv, "catch_cv"),
    loss_rate: parse.share(draft.loss_rate, "loss_rate"),
  };
  if (plan.catch < 0) throw parse.fault("catch", "A catch cannot be below zero.");
  if (plan.goal_lower === null && plan.goal_upper !== null)
    throw parse.fault("goal_lower", "A goal needs its lower end.");
  return hasGoal || plan.goal_lower !== null ? plan : null;
}

function Slider({ risk, value, onChange }) {
  const most = Math.max(risk.catch_curve.at(-1).catch, 1);
  const step = Math.max(1, 10 ** Math.floor(Math.log10(most / SLIDER_STEPS)));
  return html`
    <input
      type="range"
      aria-label="Move the planned catch"
      min="0"
      max=${Math.ceil(most / step) * step}
      step=${step}
      value=${Number(value.replace(/[,\s]/g, "")) || 0}
      onInput=${(event) => onChange(whole(Number(event.target.value)))}
    />
  `;
}

/** `risk` is missing while the answer for the plan on show has not come. */
function Odds({ risk, hasRange }) {
  const odds = (key) => (risk ? chance(risk.outlooks[0][key]) : WAITING);
  const largest = risk && (risk.largest_catch === null ? "None" : whole(Math.floor(risk.largest_catch)));
  const { lower, upper } = risk?.escapement_goal ?? {};
  return html`
    <div class="headline" role="status">
      <p class="number"><strong>${odds("meets_goal")}</strong></p>
      <p class="reach">chance of leaving at least ${risk ? exact(lower) : WAITING} spawners</p>
    </div>
    <${Facts}
      items=${[
        hasRange && ["Inside the goal range", odds("within_range")],
        hasRange && [`Above ${risk ? exact(upper) : WAITING}`, odds("above_range")],
        [`Largest catch at ${risk ? level(risk.max_risk) : WAITING} risk`, largest ?? WAITING],
      ]}
    />
  `;
}

function Planner({ address, goal, query }) {
  const { draft, bind } = useDraft(Object.fromEntries(FIELDS.map((field) => [field, query[field] ?? ""])));
  async function ask() {
    const plan = readPlan(draft, Boolean(goal));
    return plan && get(`${address}/harvest-risk`, plan);
  }
  const { data: risk, error, earlier } = useLoad(ask, [address, draft], { delay: MOVING_PAUSE });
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
      <div class="planner">
        <div>
          <${NumberField} label="Planned catch" placeholder="0" ...${bind("catch")} />
          ${earlier && html`<${Slider} risk=${earlier} ...${bind("catch")} /><${Odds} risk=${risk} hasRange=${earlier.escapement_goal.upper != null} />`}
        </div>
        ${earlier && html`<div class=${error ? "outdated gone" : risk ? "" : "outdated"}><${OddsChart} risk=${earlier} /></div>`}
      </div>
      ${error && html`<${Notice} kind="error"><${Prose} text=${faults[""] ?? "There are no odds until the marked field is mended."} /><//>`}
      <${Warnings} items=${earlier?.warnings} />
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
            placeholder="0"
            hint="How far a real catch strays from its plan, as a CV."
            ...${bind("catch_cv")}
          />
          <${NumberField}
            label="Losses on the way (%)"
            placeholder="0"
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
export function CatchPlanner({ address, result: { measure }, goal, query }) {
  if (!FISHABLE.includes(measure)) {
    return (
      measure !== "index" &&
      html`<${Card}
        title="Plan a catch"
        about="This is a forecast of ${words(measure)}, so no catch can be taken from it."
      />`
    );
  }
  const about = goal
    ? "The odds of meeting the escapement goal after fishing."
    : "Give an escapement goal to see the odds of meeting it after fishing.";
  return html`<${Card} title="Plan a catch" about=${about}
    ><${Planner} address=${address} goal=${goal} query=${query}
  /><//>`;
}
