// A mapping, as the page edits it: its range, and each column's role.

const RANGE = /^([A-Z]{1,3})([1-9]\d*):([A-Z]{1,3})([1-9]\d*)?$/;
export const COUNTS = ["returns", "spawners", "harvest", "recruits"];
export const VALUES = [...COUNTS, "value"];
export const AGED = [...COUNTS, "age_share"];
export const SCALED = [...VALUES, "total"];

/** The menu of roles, in groups. */
export const ROLES = {
  When: {
    return_year: "Return year",
    brood_year: "Brood year",
    year: "Year",
    water_year: "Water year",
    date: "Date",
    month: "Month",
    day: "Day of month",
    day_of_year: "Day of year",
  },
  Numbers: {
    returns: "Returns",
    spawners: "Spawners",
    harvest: "Harvest",
    recruits: "Recruits",
    value: "Other series",
    age_share: "Age share",
    total: "Total",
    se: "Standard error",
    cv: "CV",
  },
  Labels: {
    age: "Age",
    freshwater_age: "Freshwater age",
    ocean_age: "Ocean age",
    stock: "Stock",
    species: "Species",
    series: "Series name",
    sum_over: "Parts to add",
    heading: "Row names",
    forecast_year: "Year to forecast",
  },
};

export const letter = (index) =>
  (index >= 26 ? letter(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));
const indexOf = (letters) => [...letters].reduce((sum, one) => 26 * sum + one.charCodeAt(0) - 64, 0) - 1;

/** Columns count from 0, and rows from 1. Null while what is typed is no range. */
export function areaOf(range) {
  const [, left, top, right, bottom] = RANGE.exec(range.trim().toUpperCase()) ?? [];
  return left
    ? { left: indexOf(left), top: Number(top), right: indexOf(right), bottom: Number(bottom) || null }
    : null;
}

export const rangeOf = ({ left, top, right, bottom }) =>
  `${letter(left)}${top}:${letter(right)}${bottom ?? ""}`;

export function reaches(area, { column, row }) {
  if (column) return indexOf(column) >= area.left && indexOf(column) <= area.right;
  return row >= area.top && row <= (area.bottom ?? Infinity);
}

/** `place` is `{ column }` or `{ row }`. */
const isAt = (place) => (one) => one.column === place.column && one.row === place.row;
export const entryAt = (mapping, place) => mapping.columns.find(isAt(place)) ?? { ...place, role: "ignore" };

/** The range grows to take in a column that is given a role. */
export function withEntry(mapping, entry) {
  const area = areaOf(mapping.range);
  const index = entry.column && indexOf(entry.column);
  const grown = area &&
    entry.column && { ...area, left: Math.min(area.left, index), right: Math.max(area.right, index) };
  return {
    ...mapping,
    range: grown ? rangeOf(grown) : mapping.range,
    columns: [...mapping.columns.filter((one) => !isAt(entry)(one)), entry],
  };
}

/** It keeps only what still makes sense for the new role. */
export function withRole({ column, row, role: old, age, unit, year, month, per }, role) {
  return {
    column,
    row,
    role,
    age: AGED.includes(role) ? age : undefined,
    unit: SCALED.includes(role) && SCALED.includes(old) ? unit : undefined,
    ...(VALUES.includes(role) && { year, month }),
    ...(SCALED.includes(role) && { per }),
  };
}

export function turned(mapping, orientation) {
  const years = {
    row: (areaOf(mapping.range)?.top ?? 1) + Math.max(mapping.header_rows, 1) - 1,
    role: "return_year",
  };
  const across = orientation === "across";
  return {
    ...mapping,
    orientation,
    header_rows: Math.max(mapping.header_rows, 1),
    columns: across ? [years] : [],
  };
}

/** What goes to the server. The user has seen this sheet, so its columns go by position and not by heading. */
export function toSend({ headings, ...mapping }) {
  const area = areaOf(mapping.range);
  const read = mapping.columns.filter((one) => !area || reaches(area, one));
  const counted = (source) =>
    read.some((one) => String(one.column ?? one.row) === source && SCALED.includes(one.role));
  return { ...mapping, columns: read.filter((one) => !one.of || counted(one.of)) };
}
