// The parts that pages are laid out with.

import { html, useEffect, useId, useLayoutEffect, useRef, useState } from "../lib/view.js";

const LONG_FACT = 22;

/** A page's heading, which also names the browser's tab. `trail` is a list of `[text, address]`. */
export function PageHead({ title, tabTitle = title, trail = [], about, children }) {
  useEffect(() => {
    document.title = `${tabTitle} · Salmoncast`;
  }, [tabTitle]);
  return html`
    <div class="page-head">
      <div>
        ${
          trail.length > 0 &&
          html`
            <nav class="trail" aria-label="Where you are">
              ${trail.map(([text, href]) => html`<a href=${href}>${text}</a>`)}
            </nav>
          `
        }
        <h1>${title}</h1>
        ${about && html`<p class="about">${about}</p>`}
      </div>
      ${children && html`<div class="actions">${children}</div>`}
    </div>
  `;
}

export function Card({ title, about, actions, children }) {
  const id = useId();
  return html`
    <section class="card" aria-labelledby=${title && id}>
      ${
        title &&
        html`
          <div class="card-head">
            <div>
              <h2 id=${id}>${title}</h2>
              ${about && html`<p class="about">${about}</p>`}
            </div>
            ${actions && html`<div class="actions">${actions}</div>`}
          </div>
        `
      }
      ${children}
    </section>
  `;
}

/** `items` are `[term, value]` pairs. Those with no value are left out. */
export function Facts({ items, kind = "facts" }) {
  return html`
    <dl class=${kind}>
      ${items
        .filter((item) => item && item[1] != null && item[1] !== false)
        .map(
          ([term, value]) => html`
            <div class=${value.length > LONG_FACT ? "long" : undefined}>
              <dt>${term}</dt>
              <dd>${value}</dd>
            </div>
          `,
        )}
    </dl>
  `;
}

/** With `lazy`, what is inside is not made until it is opened. */
export function Fold({ title, lazy = false, open = false, children }) {
  const [isOpen, setOpen] = useState(open);
  return html`
    <details open=${isOpen} onToggle=${(event) => setOpen(event.target.open)}>
      <summary>${title}</summary>
      ${(isOpen || !lazy) && children}
    </details>
  `;
}

/**
 * A modal window. Escape closes it, and the focus goes back to where it was. Its first field is
 * selected, unless the user is to `keepTyping` in it.
 */
export function Dialog({ title, onClose, keepTyping = false, children }) {
  const [dialog, id] = [useRef(null), useId()];
  // A dialog that gives way to another is closed too, and must not close that one.
  const closed = () => dialog.current && onClose();
  useLayoutEffect(() => {
    const [element, opener] = [dialog.current, document.activeElement];
    element.showModal();
    const first = element.querySelector("input");
    if (keepTyping) first.setSelectionRange(first.value.length, first.value.length);
    else first?.select();
    return () => {
      element.close();
      opener?.focus();
    };
  }, []);
  return html`
    <dialog ref=${dialog} aria-labelledby=${id} onClose=${closed}>
      <h2 id=${id}>${title}</h2>
      ${children}
    </dialog>
  `;
}
