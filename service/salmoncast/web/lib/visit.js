// A visit is one entry of the browser's history. What is noted for it is still there after Back or a reload.

const PREFIX = `salmoncast ${location.pathname}`;
const SCROLL_PATIENCE = 5000;
const TAKING_OVER = ["wheel", "touchstart", "keydown", "pointerdown"];

/** Notes last until the tab is closed. */
export const recall = (name) => JSON.parse(sessionStorage.getItem(`${PREFIX} ${name}`));
export const note = (name, value) => sessionStorage.setItem(`${PREFIX} ${name}`, JSON.stringify(value));
export const forget = (name) => sessionStorage.removeItem(`${PREFIX} ${name}`);

/** The entry that the browser is at. A new one is numbered as the step after `earlier`. */
export function currentVisit(earlier) {
  if (!history.state) {
    const id = `${Date.now()}-${Math.random()}`;
    history.replaceState({ id, step: earlier ? earlier.step + 1 : history.length }, "");
  }
  return history.state;
}

export const noteScroll = (visit) => note(`${visit.id} scroll`, scrollY);

/** A page grows as its parts arrive, so this holds its place until the user takes over. Returns a way to stop. */
export function restoreScroll(visit) {
  const top = recall(`${visit.id} scroll`);
  if (!top) return undefined;
  const growth = new ResizeObserver(() => scrollTo(0, top));
  const timer = setTimeout(stop, SCROLL_PATIENCE);
  function stop() {
    growth.disconnect();
    clearTimeout(timer);
    TAKING_OVER.forEach((event) => removeEventListener(event, stop));
  }
  growth.observe(document.body);
  TAKING_OVER.forEach((event) => addEventListener(event, stop, { passive: true }));
  return stop;
}

history.scrollRestoration = "manual";
