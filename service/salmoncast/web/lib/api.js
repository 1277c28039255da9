// The only way to the server. Addresses are relative, so the page works under any path prefix.

import { apiKey, keyWanted } from "./key.js";
import { signal } from "./signal.js";

const LARGEST_PAGE = 1000;
const KEY_REFUSED = "The key was refused. Once you have given another, try again.";

/** Counts this page's writes, so that whatever is on show can be read again. */
export const writes = signal(0);
export const noteWrite = () => writes.set(writes.get() + 1);

/** Who is calling, as `GET /v1/access` says: their `role` and `name`. It is set before any page is shown. */
export const caller = signal(null);

/** A refusal, with the fields of the API's problem document. */
export class Problem extends Error {
  constructor({ detail, plain, status, code, errors, parameter, choices }) {
    super(plain ?? detail);
    Object.assign(this, { status, code, errors, parameter, choices });
  }
}

/** A template tag that escapes what is put into a path. */
export function path(strings, ...values) {
  return String.raw(strings, ...values.map(encodeURIComponent));
}

/** Leaves out what is empty, and repeats the name for each item of a list. */
export function queryString(query = {}) {
  const pairs = Object.entries(query)
    .flatMap(([name, value]) => [value].flat().map((one) => [name, one]))
    .filter(([, value]) => value != null && value !== "");
  return pairs.length ? `?${new URLSearchParams(pairs)}` : "";
}

async function send(method, address, { query, json, body, headers, signal, key = apiKey.get() } = {}) {
  let response;
  try {
    response = await fetch(`v1/${address}${queryString(query)}`, {
      method,
      signal,
      cache: "no-store",
      body: json ? JSON.stringify(json) : body,
      headers: {
        ...(key && { Authorization: `Bearer ${key}` }),
        ...(json && { "Content-Type": "application/json" }),
        ...headers,
      },
    });
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new Problem({
      status: 0,
      detail: "The server cannot be reached. Check the connection and try again.",
    });
  }
  if (response.ok) return response;
  if (response.status === 401) {
    if (key === apiKey.get()) keyWanted.set(true); // another may have been given while this was on its way
    throw new Problem({ status: 401, detail: KEY_REFUSED });
  }
  const problem = await response.json().catch(() => ({}));
  throw new Problem({
    detail: `The server answered ${response.status}.`,
    ...problem,
    status: response.status,
  });
}

const etags = new WeakMap();

async function parsed(response) {
  const reply = response.status === 204 ? null : await response.json();
  if (reply) etags.set(reply, response.headers.get("ETag"));
  return reply;
}

/** Headers that let a write through only while the thing is as in `reply`; or still missing, if that is null. */
export const unchangedSince = (reply) => (reply ? { "If-Match": etags.get(reply) } : { "If-None-Match": "*" });

export const get = (address, query, options) => send("GET", address, { query, ...options }).then(parsed);
export const post = (address, json) => send("POST", address, { json }).then(parsed);
export const getFile = (address, query) => send("GET", address, { query }).then((reply) => reply.blob());

/** Null where there is no such thing. */
export function find(address, query) {
  return get(address, query).catch((error) => (error.status === 404 ? null : Promise.reject(error)));
}

/** The items of every page. */
export async function getAll(address, query) {
  const items = [];
  let cursor = null;
  do {
    const page = await get(address, { ...query, limit: LARGEST_PAGE, cursor });
    items.push(...page.items);
    cursor = page.next;
  } while (cursor);
  return items;
}

/** A request that changes what is stored. */
export async function write(method, address, json, headers) {
  const reply = await send(method, address, { json, headers }).then(parsed);
  noteWrite();
  return reply;
}

export function upload(address, file, query, { mapping, headers } = {}) {
  const body = new FormData();
  body.set("file", file);
  if (mapping) body.set("mapping", JSON.stringify(mapping));
  return send("POST", address, { body, query, headers }).then(parsed);
}
