// The fields of a stock's harvest rule. They sit in the form of its goal and targets.

import { exact } from "../lib/format.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { Group, NumberField, SelectField, TextField } from "../ui/fields.js";

/** The API's field for each kind of tier, its name here, and the label of its number. */
const KINDS = [
  ["harvest_rate", "A harvest rate", "Rate (%)"],
  ["escapement", "A fixed escapement", "Fish to leave"],
  ["catch", "A fixed catch", "Fish to catch"],
];

const asPercent = (share) => (share == null ? "" : exact(Number((100 * share).toPrecision(12))));

/** A percentage from 0 to `most`, as a share. Null if blank. */
function readPercent(typed, field, most = 100) {
  const value = parse.number(String(typed).replace(/%\s*$/, ""), field);
  if (value < 0 || value > most) throw parse.fault(field, `Write a percentage from 0 to ${most}.`);
  return value === null ? null : Number((value / 100).toPrecision(12));
}

function tierDraft(tier) {
  const [kind] = KINDS.find(([field]) => tier[field] != null);
  const amount = kind === "harvest_rate" ? asPercent(tier[kind]) : exact(tier[kind]);
  return { name: tier.name, from: exact(tier.from), kind, amount, top: asPercent(tier.harvest_rate_at_top) };
}

/** What the fields hold at first, from the stock's targets. */
export const ruleDraft = ({ rule, catch_cv, loss_rate }) => ({
  rule: (rule ?? []).map(tierDraft),
  catch_cv: asPercent(catch_cv || null),
  loss_rate: asPercent(loss_rate || null),
});

const rises = (tiers, index) => tiers[index].kind === "harvest_rate" && index < tiers.length - 1;

function readTier({ name, from, kind, amount, top }, index, tiers) {
  const field = (key) => `rule[${index}].${key}`;
  const read = kind === "harvest_rate" ? readPercent : parse.number;
  return {
    name: parse.required(name, field("name")).trim(),
    from: parse.number(parse.required(from, field("from")), field("from")),
    [kind]: read(parse.required(amount, field(kind)), field(kind)),
    ...(rises(tiers, index) && { harvest_rate_at_top: readPercent(top, field("harvest_rate_at_top")) }),
  };
}

/** The rule's part of the targets. The server judges whether the tiers fit together. */
export const readRule = (draft) => ({
  rule: draft.rule.length ? draft.rule.map(readTier) : null,
  catch_cv: readPercent(draft.catch_cv, "catch_cv", 200) ?? 0,
  loss_rate: readPercent(draft.loss_rate, "loss_rate", 99) ?? 0,
});

function TierFields({ tiers, index, onChange }) {
  const tier = tiers[index];
  const change = (changes) => onChange(tiers.with(index, { ...tier, ...changes }));
  const bind = (key, field = key) => ({
    name: `rule[${index}].${field}`,
    value: tier[key],
    onChange: (value) => change({ [key]: value }),
  });
  const [, , amountLabel] = KINDS.find(([kind]) => kind === tier.kind);
  return html`
    <${Group} label="Tier ${index + 1}" name="rule[${index}]">
      <div class="fields tier">
        <${TextField} label="Name" ...${bind("name")} />
        <${NumberField} label="From a run of" ...${bind("from")} />
        <${SelectField}
          label="Allows"
          choices=${KINDS}
          value=${tier.kind}
          onChange=${(kind) => change({ kind, amount: "", top: "" })}
        />
        <${NumberField} label=${amountLabel} ...${bind("amount", tier.kind)} />
        ${
          rises(tiers, index) &&
          html`
            <${NumberField} label="Rising to (%)" placeholder="No rise" ...${bind("top", "harvest_rate_at_top")} />
          `
        }
      </div>
      <div class="actions">
        <button
          type="button"
          class="plain"
          onClick=${() => onChange(tiers.toSpliced(index, 0, newTier(index)))}
        >
          Add a tier before tier ${index + 1}
        </button>
        <button type="button" class="plain" onClick=${() => onChange(tiers.toSpliced(index, 1))}>
          Remove tier ${index + 1}
        </button>
      </div>
    <//>
  `;
}

const newTier = (index) => ({ name: "", from: index ? "" : "0", kind: "harvest_rate", amount: "", top: "" });

export function RuleFields({ bind }) {
  const { value: tiers, onChange } = bind("rule");
  return html`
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
    <${Group}
      label="Harvest rule"
      name="rule"
      hint="Tiers from the smallest runs up, the first from 0. Every forecast gives the catch that they allow."
    >
      ${tiers.map((_, index) => html`<${TierFields} tiers=${tiers} index=${index} onChange=${onChange} />`)}
      <button type="button" onClick=${() => onChange([...tiers, newTier(tiers.length)])}>Add a tier</button>
    <//>
  `;
}
