// Corrects, confirms, blanks or adds one value.

import { noteWrite, write } from "../lib/api.js";
import { exact } from "../lib/format.js";
import * as parse from "../lib/parse.js";
import { html } from "../lib/view.js";
import { NumberField, TextField } from "../ui/fields.js";
import { Form, Submit, useDraft } from "../ui/form.js";
import { Dialog } from "../ui/layout.js";
import { Warnings } from "../ui/notices.js";
import { placeKey, placeText } from "./layout.js";

const CHANGED_MEANWHILE = 412;
const ROW = "observations[0]";
const typed = (value) => (value == null ? "" : exact(value));

/** For a series as it was read, this page's own writes since: their last `revision`, and their `places`. */
const ownWrites = new WeakMap();

/** Refused if somebody else has changed the series since it was read, so that no edit is lost unseen. */
export async function patchSeries(address, series, observations) {
  // Quick typing saves the next cell before the series has been read again.
  const own = ownWrites.get(series);
  const places = observations.map(placeKey);
  const base = own && !places.some((place) => own.places.includes(place)) ? own : series;
  try {
    const { revision } = await write("PATCH", address, { observations }, { "If-Match": `"${base.revision}"` });
    ownWrites.set(series, { revision, places: [...(own?.places ?? []), ...places] });
  } catch (error) {
    if (error.status !== CHANGED_MEANWHILE) throw error;
    noteWrite();
    throw new Error(
      "Nothing was saved, because somebody else has changed this series. Look at it, and try again.",
      { cause: error },
    );
  }
}

/** A stored value as a row to send back. */
export const asRow = ({ year, date, age, value, se }) => ({ year, date: date ?? undefined, age, value, se });

function readPlace({ when, age }, dated) {
  const field = `${ROW}.${dated ? "date" : "year"}`;
  parse.required(when, field);
  return { ...(dated ? { date: when } : { year: parse.integer(when, field) }), age: age.trim() || null };
}

function PlaceFields({ dated, ages, bind }) {
  return html`
    ${
      dated
        ? html`<${TextField} label="Date" type="date" ...${bind("when", `${ROW}.date`)} />`
        : html`
            <${NumberField}
              label="Year"
              hint=${ages.length > 0 && "The year of return, not the brood year."}
              ...${bind("when", `${ROW}.year`)}
            />
          `
    }
    ${
      ages.length > 0 &&
      html`<${TextField} label="Age" suggestions=${ages} ...${bind("age", `${ROW}.age`)} />`
    }
  `;
}

/** With no `place`, it asks where the new value goes. `begun` is the key that opened it. */
export function CellEditor({ address, series, place, checks = [], begun, onPasteBlock, onClose }) {
  const storedAt = (where) => series.observations.find((row) => placeKey(row) === placeKey(where));
  const stored = place && storedAt(place);
  const dated = Boolean(series.observations[0].date);
  const { draft, bind } = useDraft({
    value: begun ?? typed(stored?.value),
    se: typed(stored?.se),
    when: "",
    age: "",
  });
  /** The field shows 15 digits, and a value that was not touched keeps all of its own. */
  const read = (key, field) =>
    stored && draft[key] === typed(stored[key]) ? stored[key] : parse.number(draft[key], field);

  function rowFor(what) {
    if (what === "blank") return { ...asRow(stored), value: null, se: null };
    const where = place ? asRow(place) : readPlace(draft, dated);
    if (!place && storedAt(where))
      throw new Error("There is a value there already. Open its cell to change it.");
    parse.required(draft.value, ROW);
    const confirmed = { confirm: true, unconfirm: false }[what];
    return { ...where, value: read("value", ROW), se: read("se", `${ROW}.se`), confirmed };
  }
  const save = (what) => patchSeries(address, series, [rowFor(what)]).then(onClose);
  const now = stored
    ? `It is ${exact(stored.value)} now.`
    : "Unknown is not zero: leave an unknown value blank.";
  return html`
    <${Dialog}
      title=${place ? `${series.name}, ${placeText(place)}` : `Add a value to ${series.name}`}
      onClose=${onClose}
      keepTyping=${Boolean(begun)}
    >
      <${Warnings} items=${checks.map((check) => check.message)} />
      <${Form} action=${save}>
        <div class="fields pair">
          ${
            !place &&
            html`
              <${PlaceFields}
                dated=${dated}
                ages=${[...new Set(series.observations.map((row) => row.age))].filter(Boolean)}
                bind=${bind}
              />
            `
          }
          <${NumberField}
            signed
            label="Value"
            hint=${now}
            onPasteBlock=${onPasteBlock}
            ...${bind("value", ROW)}
          />
          <${NumberField} label="Standard error" hint="If it is known." ...${bind("se", `${ROW}.se`)} />
        </div>
        <div class="actions">
          <${Submit} value="save">Save<//>
          ${stored && checks.length > 0 && html`<${Submit} kind="" value="confirm">It is right<//>`}
          ${stored?.confirmed && html`<${Submit} kind="" value="unconfirm">Undo confirming<//>`}
          ${stored && html`<${Submit} kind="" value="blank">Blank it<//>`}
          <button type="button" class="plain" onClick=${onClose}>Cancel</button>
        </div>
      <//>
    <//>
  `;
}
