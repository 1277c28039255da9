// A stock's details, its escapement goal and its targets.

import { go, link } from "../lib/address.js";
import { write } from "../lib/api.js";
import { exact } from "../lib/format.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { AgesField } from "../models/scope.js";
import { readRule, ruleDraft, RuleFields } from "../rule/editor.js";
import { Confirm } from "../ui/confirm.js";
import { Group, NumberField, TextField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { MeasureField, RegionField, SpeciesField } from "./details.js";
import { agesOf } from "./frame.js";

const typed = (value) => (value == null ? "" : exact(value));

function DetailsForm({ stock }) {
  const { draft, bind } = useDraft(stock);
  async function save() {
    const { name, species, region, measure } = draft;
    await write("PUT", stock.address, {
      name: parse.required(name, "name").trim(),
      species,
      measure,
      region: region?.trim() || null,
    });
    return "The details are saved.";
  }
  return html`
    <${Form} action=${save}>
      <div class="fields">
        <${TextField} label="Name" hint="Programs know it by its id, ${stock.id}." ...${bind("name")} />
        <${SpeciesField} ...${bind("species")} />
        <${RegionField} ...${bind("region")} />
        <${MeasureField}
          hint="A catch can be planned only from a run or a terminal run."
          ...${bind("measure")}
        />
      </div>
      <${Submit}>Save the details<//>
    <//>
  `;
}

function readTargets({ lower, upper, targets, ages }) {
  const goal = {
    lower: parse.number(lower, "escapement_goal"),
    upper: parse.number(upper, "escapement_goal.upper"),
  };
  if (goal.upper !== null && goal.lower === null)
    throw parse.fault("escapement_goal", "A goal needs its lower end.");
  if (goal.upper !== null && goal.upper < goal.lower)
    throw parse.fault("escapement_goal.upper", "This is below the lower goal.");
  if (ages?.length === 0) throw parse.fault("ages", "Tick at least one age.");
  const named = targets.map(({ name, threshold }, index) => {
    const field = `targets[${index}]`;
    if (targets.findIndex((other) => other.name.trim() === name.trim()) < index)
      throw parse.fault(`${field}.name`, "Another target has this name.");
    return {
      name: parse.required(name, `${field}.name`).trim(),
      threshold: parse.number(parse.required(threshold, `${field}.threshold`), `${field}.threshold`),
    };
  });
  return { escapement_goal: goal.lower === null ? null : goal, targets: named, ages };
}

function TargetRows({ name, value: targets, onChange }) {
  const bind = (index, key) => ({
    name: `${name}[${index}].${key}`,
    value: targets[index][key],
    onChange: (text) =>
      onChange(targets.map((target, at) => (at === index ? { ...target, [key]: text } : target))),
  });
  return html`
    <${Group}
      label="Targets"
      name=${name}
      hint="Sizes that matter to managers. Every forecast gives the odds of reaching each."
    >
      ${targets.map(
        (_, index) => html`
          <div class="fields line">
            <${TextField} label="Name of target ${index + 1}" ...${bind(index, "name")} />
            <${NumberField} label="Size of target ${index + 1}" ...${bind(index, "threshold")} />
            <button
              type="button"
              class="plain"
              aria-label="Remove target ${index + 1}"
              onClick=${() => onChange(targets.filter((_, at) => at !== index))}
            >
              Remove
            </button>
          </div>
        `,
      )}
      <button type="button" onClick=${() => onChange([...targets, { name: "", threshold: "" }])}>
        Add a target
      </button>
    <//>
  `;
}

function TargetsForm({ stock }) {
  const { escapement_goal: goal, targets, ages } = stock.targets;
  const { draft, bind } = useDraft({
    lower: typed(goal?.lower),
    upper: typed(goal?.upper),
    targets: targets.map((target) => ({ ...target, threshold: typed(target.threshold) })),
    ages,
    ...ruleDraft(stock.targets),
  });
  async function save() {
    await write("PUT", `${stock.address}/targets`, { ...readTargets(draft), ...readRule(draft) });
    return "The goal and targets are saved.";
  }
  return html`
    <${Form} action=${save}>
      <div class="fields">
        <${NumberField}
          label="Lower escapement goal"
          hint="The fewest spawners wanted."
          ...${bind("lower", "escapement_goal")}
        />
        <${NumberField}
          label="Upper escapement goal"
          hint="Only if the goal is a range."
          ...${bind("upper", "escapement_goal.upper")}
        />
        <${TargetRows} ...${bind("targets")} />
        <${AgesField} label="Ages that the goal and targets count" ages=${agesOf(stock)} ...${bind("ages")} />
        <${RuleFields} bind=${bind} />
      </div>
      <${Submit}>Save the goal and targets<//>
    <//>
  `;
}

export function SettingsTab({ stock }) {
  const remove = () => write("DELETE", stock.address).then(() => go(link([])));
  return html`
    <${Card} title="Details"><${DetailsForm} stock=${stock} /><//>
    <${Card} title="Escapement goal and targets"><${TargetsForm} stock=${stock} /><//>
    <${Card} title="Delete this stock" about="A stock with an issued forecast cannot be deleted.">
      <${Confirm}
        verb="Delete the stock"
        question="Delete ${stock.name}?"
        action=${remove}
        consequence="Its data, every revision and all its forecasts go with it. This cannot be undone."
      />
    <//>
  `;
}
