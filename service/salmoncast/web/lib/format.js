// Numbers, dates and names as they are shown. Forecasts are rounded as the reports round them.

const LOCALE = "en-US";
const MILLION = 1e6;
export const NOTHING = "–";

const numbers = (options) => new Intl.NumberFormat(LOCALE, options).format;
const threeFigures = numbers({ maximumSignificantDigits: 3 });
const allFigures = numbers({ maximumSignificantDigits: 15 });
const wholeNumber = numbers({ maximumFractionDigits: 0 });
const orNothing =
  (format) =>
  (value, ...more) =>
    value == null ? NOTHING : format(value, ...more);

/** A value that somebody stored or chose. */
export const exact = orNothing(allFigures);
export const whole = orNothing(wholeNumber);
export const figure = orNothing(threeFigures);
export const brief = numbers({ notation: "compact", maximumSignificantDigits: 4 });

const fourFigures = numbers({ maximumSignificantDigits: 4 });
const twoFigures = numbers({ maximumSignificantDigits: 2 });
const THOUSAND = 1000;

/** A way to show a table of stored `values`: whole where they run to thousands, yet nothing small as 0. */
export function rounder(values) {
  const large = values.some((value) => Math.abs(value) >= THOUSAND);
  return orNothing((value) => (!large ? fourFigures : Math.abs(value) < 1 ? twoFigures : wholeNumber)(value));
}

/** An index has fractions. So may a size whose measure is not known. */
const isFish = (measure) => Boolean(measure) && measure !== "index";

/** A forecast, to three significant figures. */
export const size = orNothing((value, measure) =>
  threeFigures(isFish(measure) && Math.abs(value) < 100 ? Math.round(value) : value),
);

/** The same for a headline, where millions are written as a word. */
export function spoken(value, measure) {
  const rounded = Number(value.toPrecision(3));
  return rounded >= MILLION ? `${threeFigures(rounded / MILLION)} million` : size(value, measure);
}

/** What was counted, as against forecast. */
export const counted = (value, measure) => (isFish(measure) || value >= 100 ? whole(value) : figure(value));

export function range(interval, measure) {
  return interval?.lower == null
    ? NOTHING
    : `${size(interval.lower, measure)} to ${size(interval.upper, measure)}`;
}

/** No forecast is certain, so it never says 0% or 100%. */
export const chance = orNothing((p) => (p < 0.01 ? "under 1%" : p > 0.99 ? "over 99%" : percent(100 * p)));
export const percent = orNothing((value) => `${wholeNumber(Math.abs(value))}%`);
export const level = (p) => `${Number((100 * p).toPrecision(6))}%`;

export const signedPercent = orNothing((value) =>
  Math.abs(value) < 0.5 ? "0%" : `${value > 0 ? "+" : "−"}${percent(value)}`,
);

/** The interval nearest to 80%. */
export function mainInterval(intervals) {
  const distance = (interval) => Math.abs(interval.level - 0.8);
  return [...intervals].sort((a, b) => distance(a) - distance(b))[0];
}

const dates = (options) => new Intl.DateTimeFormat(LOCALE, options).format;
const dayAndMonth = dates({ month: "short", day: "numeric", timeZone: "UTC" });
const dayAndYear = dates({ dateStyle: "medium", timeZone: "UTC" });
const monthAlone = dates({ month: "short", timeZone: "UTC" });
const monthOfYear = dates({ month: "short", year: "numeric", timeZone: "UTC" });
const CLOCK = { year: "numeric", month: "short", day: "numeric", hour: "numeric", minute: "2-digit" };
let localTime = dates(CLOCK);

/** Times are shown in the server's zone, as in its memos. The zone is named where the browser's is another. */
export function setTimeZone(timeZone) {
  const own = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  localTime = dates({ ...CLOCK, timeZone, timeZoneName: timeZone === own ? undefined : "short" });
}

/** A calendar day is the same in every time zone. */
export const day = (date) => dayAndMonth(new Date(date));
export const fullDay = (date) => dayAndYear(new Date(date));
export const month = (date) => monthAlone(new Date(date));
export const monthAndYear = (date) => monthOfYear(new Date(date));
export const moment = orNothing((time) => localTime(new Date(time)));

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
/** An error's text without the name of the API's field that it begins with. */
export const withoutField = (text) => capital(text.replace(/^[a-z][\w.[\]]*: /, ""));
export const words = (name) => name.replaceAll("_", " ");
export const plural = (count, one, many = `${one}s`) => `${wholeNumber(count)} ${count === 1 ? one : many}`;
export const listed = (items) => new Intl.ListFormat("en-GB").format(items.map(String));
export const unitOf = (measure) => (measure === "index" ? "Index" : "Fish");
export const agesText = (ages) =>
  ages?.length ? `${ages.length > 1 ? "ages" : "age"} ${listed(ages)}` : "all ages";
