// A stock's details, its escapement goal and its targets.

import { go, link } from "../lib/address.js";
import { get, unchangedSince, write } from "../lib/api.js";
import { exact } from "../lib/format.js";
import { useCanWrite } from "../lib/key.js";
import { together } from "../lib/load.js";
import * as parse from "../lib/parse.js";
import { html, useState } from "../lib/view.js";
import { AgesField } from "../models/scope.js";
import { detailChanges, targetChanges } from "../record/describe.js";
import { useIsAdmin } from "../record/roles.js";
import { readRule, ruleDraft, RuleFields } from "../rule/editor.js";
import { Confirm } from "../ui/confirm.js";
import { Group, NumberField, TextField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Card } from "../ui/layout.js";
import { Notice, Sentences } from "../ui/notices.js";
import { AgeRuleField, knownRegion, MeasureField, RegionField, SpeciesField } from "./details.js";
import { agesOf } from "./frame.js";

const typed = (value) => (value == null ? "" : exact(value));

const DETAILS = ["name", "species", "region", "measure", "age_rule"];
const detailsOf = (stock) => Object.fromEntries(DETAILS.map((key) => [key, stock[key]]));

function DetailFields({ stock, draft, bind }) {
  return html`
    <div class="fields">
      <${TextField} label="Name" hint="Programs know it by its id, ${stock.id}." ...${bind("name")} />
      <${SpeciesField} ...${bind("species")} />
      <${RegionField} ...${bind("region")} />
      <${MeasureField} hint="A catch can be planned only from a run or a terminal run." ...${bind("measure")} />
      ${(draft.species === "steelhead" || draft.age_rule === "sum") && html`<${AgeRuleField} ...${bind("age_rule")} />`}
    </div>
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

function draftOf({ details, targets }) {
  return {
    ...detailsOf(details),
    lower: typed(targets.escapement_goal?.lower),
    upper: typed(targets.escapement_goal?.upper),
    targets: targets.targets.map((target) => ({ ...target, threshold: typed(target.threshold) })),
    ages: targets.ages,
    ...ruleDraft(targets),
  };
}

const targetsOf = (draft) => ({ ...readTargets(draft), ...readRule(draft) });
const differ = (a, b) => JSON.stringify(a) !== JSON.stringify(b);
const readSettings = (address) => together({ details: get(address), targets: get(`${address}/targets`) });

/** `seen` is what was stored when the form was filled. Only what the user has changed from that is written. */
function SettingsForm({ stock, seen: atFirst, onReload }) {
  const [seen, setSeen] = useState(atFirst);
  const [theirs, setTheirs] = useState(null);
  const { draft, bind, change } = useDraft(draftOf(seen));

  async function save() {
    const targets = targetsOf(draft);
    const details = { ...detailsOf(draft), name: parse.required(draft.name, "name").trim() };
    if (draft.region !== seen.details.region) details.region = await knownRegion(draft.region);
    const mine = {
      details: differ(details, detailsOf(seen.details)),
      targets: differ(targets, targetsOf(draftOf(seen))),
    };
    const stored = await readSettings(stock.address);
    const lost = [
      ...(mine.details ? detailChanges(seen.details, stored.details) : []),
      ...(mine.targets ? targetChanges(seen.targets, stored.targets) : []),
    ];
    setTheirs(lost.length ? lost : null);
    if (lost.length) throw new Error("Nothing was saved, since that would undo somebody else's change.");
    // The stock's tag also moves with its data, so the one just read is sent.
    for (const [part, address, body] of [
      ["targets", `${stock.address}/targets`, targets],
      ["details", stock.address, details],
    ]) {
      if (!mine[part]) continue;
      stored[part] = await write("PUT", address, body, unchangedSince(stored[part]));
      setSeen((old) => ({ ...old, [part]: stored[part] }));
    }
    setSeen(stored);
    change(draftOf(stored));
    return "The settings are saved.";
  }
  return html`
    <${Form} action=${save}>
      <h3>Details</h3>
      <${DetailFields} stock=${stock} draft=${draft} bind=${bind} />
      <h3>Escapement goal and targets</h3>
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
      ${useCanWrite() && html`<${Submit}>Save the settings<//>`}
      ${
        theirs &&
        html`
          <${Notice} kind="warning">
            <p>Somebody changed these settings while this page was open:</p>
            <${Sentences} items=${theirs} />
            <button type="button" onClick=${onReload}>Start again from theirs</button>
          <//>
        `
      }
    <//>
  `;
}

function Deleting({ stock }) {
  const remove = () => write("DELETE", stock.address, null, unchangedSince(stock.details)).then(() => go(link([])));
  return html`
    <${Card} title="Delete this stock" about="A stock with an issued forecast cannot be deleted.">
      <${Confirm}
        verb="Delete the stock"
        question="Delete ${stock.name}?"
        action=${remove}
        consequence="Its data, every revision and all its forecasts go with it. This cannot be undone. Its history and past issues stay."
      />
    <//>
  `;
}

export function SettingsTab({ stock }) {
  const [{ seen, round }, setStart] = useState({ seen: stock, round: 0 });
  const reload = async () => setStart({ seen: await readSettings(stock.address), round: round + 1 });
  return html`
    <${Card} title="Settings"><${SettingsForm} key=${round} stock=${stock} seen=${seen} onReload=${reload} /><//>
    ${useIsAdmin() && html`<${Deleting} stock=${stock} />`}
  `;
}
