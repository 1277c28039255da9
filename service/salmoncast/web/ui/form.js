// A form that runs one action at a time, and puts each refusal beside the field that it concerns.

import { useCanWrite } from "../lib/key.js";
import { createContext, html, useContext, useEffect, useRef, useState } from "../lib/view.js";
import { Prose } from "./notices.js";

/** Messages by field name. The message under the empty name is about the whole form. */
export const Faults = createContext({});
const Busy = createContext(false);

const steps = (field) => field.split(/[.[\]]+/).filter(Boolean);

/** The API's paths have more steps than ours: its `model.naive.years` is our `model.years`. */
function leadsTo(name, field) {
  const [ours, theirs] = [steps(name), steps(field)];
  let found = 0;
  for (const step of theirs) if (step === ours[found]) found += 1;
  return ours[0] === theirs[0] && found === ours.length;
}

/** Gives each part of a refusal to the closest of the named fields. */
export function placeFaults(error, names) {
  const [, field = "", message = error.message] = error.message.match(/^([\w.[\]]+): (.+)$/s) ?? [];
  const placed = {};
  for (const fault of error.errors ?? [{ field, message }]) {
    const matches = names.filter((name) => leadsTo(name, fault.field));
    const name = matches.sort((a, b) => steps(b).length - steps(a).length)[0] ?? "";
    const text = name || !fault.field ? fault.message : `${fault.field}: ${fault.message}`;
    placed[name] = [placed[name], text.replace(/[^.?]$/, "$&.")].filter(Boolean).join(" ");
  }
  return placed;
}

function focusFirstFault(form) {
  const control = form.querySelector("[aria-invalid=true]");
  for (let fold = control?.closest("details"); fold; fold = fold.parentElement.closest("details"))
    fold.open = true;
  control?.focus();
}

/** `action` gets the `value` of the button that was pressed. What it returns is shown as a confirmation. */
export function Form({ action, label, children }) {
  const form = useRef(null);
  const running = useRef(false);
  const [{ faults = {}, busy = false, done }, setState] = useState({});

  async function submit(event) {
    event.preventDefault();
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    try {
      setState({ done: await action(event.submitter?.value) });
    } catch (error) {
      const fields = [...(form.current?.querySelectorAll("[data-field]") ?? [])];
      setState({
        faults: placeFaults(
          error,
          fields.map((field) => field.dataset.field),
        ),
      });
    }
    running.current = false;
  }

  const hasFaults = Object.keys(faults).length > 0;
  useEffect(() => {
    if (hasFaults) focusFirstFault(form.current);
  }, [hasFaults && faults]);

  return html`
    <form ref=${form} aria-label=${label} novalidate onSubmit=${submit} onInput=${() => done && setState({})}>
      <${Busy.Provider} value=${busy}><${Faults.Provider} value=${faults}>${children}<//><//>
      ${faults[""] && html`<p class="notice error" role="alert"><${Prose} text=${faults[""]} /></p>`}
      <div role="status">
        ${done && html`<p class="notice done">${done}</p>`}
      </div>
    </form>
  `;
}

/** Off for a read-only key, unless it only `reads`. While busy it keeps the keyboard's focus. */
export function Submit({ kind = "primary", value, reads = false, disabled = false, label, children }) {
  const [busy, canWrite] = [useContext(Busy), useCanWrite()];
  return html`
    <button
      class=${kind}
      value=${value}
      aria-label=${label}
      aria-disabled=${busy}
      disabled=${disabled || !(reads || canWrite)}
    >
      ${children}
    </button>
  `;
}

/** A button with no fields, whose refusal is shown under it. */
export function Action({ action, kind = "", ...button }) {
  return html`<${Form} action=${action}><${Submit} kind=${kind} ...${button} /><//>`;
}

/** What has been typed so far. `bind("year")` gives a field its name, value and handler. */
export function useDraft(initial) {
  const [draft, setDraft] = useState(initial);
  const change = (changes) => setDraft((old) => ({ ...old, ...changes }));
  const bind = (key, name = key) => ({
    name,
    value: draft[key],
    onChange: (value) => change({ [key]: value }),
  });
  return { draft, bind, change };
}
