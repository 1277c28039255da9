// Labelled controls. Each takes `name` (the API's name for it), `value` and `onChange`.

import { html, useId } from "../lib/view.js";
import { useFault } from "./faults.js";
import { Prose } from "./notices.js";

const LONG_HINT = 150;
const BETWEEN_CELLS = /[\t\r\n]+/;

function useField({ name, hint, label }) {
  const id = useId();
  const fault = useFault(name, label);
  const described = [fault && `${id}-fault`, hint && `${id}-hint`].filter(Boolean).join(" ");
  const hintKind = hint?.length > LONG_HINT ? "hint long" : "hint";
  return {
    id,
    aria: { "aria-describedby": described || undefined, "aria-invalid": fault ? "true" : undefined },
    notes: html`
      ${fault && html`<p class="fault" id="${id}-fault" role="alert"><${Prose} text=${fault} /></p>`}
      ${hint && html`<p class=${hintKind} id="${id}-hint"><${Prose} text=${hint} /></p>`}
    `,
  };
}

/** Choices are `[value, label]` pairs, or values that are their own labels. */
const pairs = (choices) => choices.map((choice) => (Array.isArray(choice) ? choice : [choice, choice]));

export function TextField({ label, name, hint, value, onChange, suggestions, wide, ...input }) {
  const { id, aria, notes } = useField({ name, hint, label });
  return html`
    <div class=${wide ? "field wide" : "field"} data-field=${name}>
      <label for=${id}>${label}</label>
      <input
        id=${id}
        type="text"
        autocomplete="off"
        list=${suggestions && `${id}-list`}
        value=${value ?? ""}
        onInput=${(event) => onChange(event.target.value)}
        ...${aria}
        ...${input}
      />
      ${
        suggestions &&
        html`
          <datalist id="${id}-list">
            ${suggestions.map((one) => html`<option value=${one} />`)}
          </datalist>
        `
      }
      ${notes}
    </div>
  `;
}

/**
 * A text box, so that `19,000` can be pasted from a spreadsheet. A phone's number pad has no minus sign.
 *
 * A browser would join the pasted cells 12 and 345 with a space, which reads as 12,345. So several cells go to
 * `onPasteBlock`, or else are parted by semicolons, which no number has.
 */
export function NumberField({ signed, onPasteBlock, ...field }) {
  function paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!BETWEEN_CELLS.test(text.trim())) return;
    event.preventDefault();
    if (onPasteBlock) onPasteBlock(text);
    else field.onChange(text.trim().split(BETWEEN_CELLS).join("; "));
  }
  return html`<${TextField} inputmode=${signed ? "text" : "decimal"} onPaste=${paste} ...${field} />`;
}

export function SelectField({ label, name, hint, value, onChange, choices, wide }) {
  const { id, aria, notes } = useField({ name, hint });
  const options = pairs(choices);
  // A stored value that is not among the choices must be shown, not swapped for the first of them.
  if (!options.some(([one]) => (one ?? "") === (value ?? ""))) options.unshift([value, value || "Choose…"]);
  return html`
    <div class=${wide ? "field wide" : "field"} data-field=${name}>
      <label for=${id}>${label}</label>
      <select
        id=${id}
        value=${String(value ?? "")}
        onChange=${(event) => onChange(options[event.target.selectedIndex][0])}
        ...${aria}
      >
        ${options.map(
          ([one, text]) => html`<option key=${String(one)} value=${String(one ?? "")}>${text}</option>`,
        )}
      </select>
      ${notes}
    </div>
  `;
}

export function Checkbox({ label, name, hint, value, onChange }) {
  const { aria, notes } = useField({ name, hint });
  return html`
    <div class="field wide" data-field=${name}>
      <label class="tick">
        <input
          type="checkbox"
          checked=${Boolean(value)}
          onChange=${(event) => onChange(event.target.checked)}
          ...${aria}
        />
        ${label}
      </label>
      ${notes}
    </div>
  `;
}

/** Any number of the choices. `value` is a list. */
export function Checkboxes({ label, name, hint, value, onChange, choices }) {
  const { aria, notes } = useField({ name, hint });
  const options = pairs(choices);
  const toggle = (one, on) =>
    options.map(([each]) => each).filter((each) => (each === one ? on : value.includes(each)));
  return html`
    <fieldset class="field wide" data-field=${name}>
      <legend>${label}</legend>
      <div class="ticks">
        ${options.map(
          ([one, text]) => html`
            <label class="tick chip">
              <input
                type="checkbox"
                checked=${value.includes(one)}
                onChange=${(event) => onChange(toggle(one, event.target.checked))}
                ...${aria}
              />
              ${text}
            </label>
          `,
        )}
      </div>
      ${notes}
    </fieldset>
  `;
}

export function Radios({ label, name, hint, value, onChange, choices }) {
  const { id, aria, notes } = useField({ name, hint });
  return html`
    <fieldset class="field wide" data-field=${name}>
      <legend>${label}</legend>
      <div class="ticks">
        ${pairs(choices).map(
          ([one, text]) => html`
            <label class="tick chip">
              <input
                type="radio"
                name=${id}
                checked=${value === one}
                onChange=${() => onChange(one)}
                ...${aria}
              />
              ${text}
            </label>
          `,
        )}
      </div>
      ${notes}
    </fieldset>
  `;
}

/** Fields that belong together, such as one covariate's. */
export function Group({ label, name, hint, children }) {
  const { notes } = useField({ name, hint });
  return html`
    <fieldset class="field wide group" data-field=${name}>
      <legend>${label}</legend>
      ${notes}${children}
    </fieldset>
  `;
}
