// What every view is written with: Preact's hooks, and the `html` tag. Values put into it are always text.

import htm from "../vendor/htm/htm.js";
import { h } from "../vendor/preact/preact.js";

export { createContext, render } from "../vendor/preact/preact.js";
export * from "../vendor/preact/hooks.js";

/** Space just inside an element's tags comes from the layout of the source, and is left out. */
function element(type, props, ...children) {
  if (typeof children[0] === "string") children[0] = children[0].trimStart();
  if (typeof children.at(-1) === "string") children.push(children.pop().trimEnd());
  return h(type, props, ...children);
}

const build = htm.bind(element);
const spaced = new WeakMap();

/** A line break in a template is a space, as in HTML. htm alone would drop it, and join two words. */
export function html(strings, ...values) {
  if (!spaced.has(strings)) {
    const parts = strings.map((part) => part.replace(/\s*\n\s*/g, " "));
    parts[0] = parts[0].trimStart();
    parts.push(parts.pop().trimEnd());
    spaced.set(strings, parts);
  }
  return build(spaced.get(strings), ...values);
}
