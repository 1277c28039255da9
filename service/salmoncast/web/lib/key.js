// The API key, and what it allows.

import { signal } from "./signal.js";
import { createContext, useContext } from "./view.js";

/** Two installations can share a host, under different prefixes. */
const ITEM = `salmoncast key ${location.pathname}`;

export const apiKey = signal(sessionStorage.getItem(ITEM) ?? localStorage.getItem(ITEM));
/** True once the server has asked for a key, or has refused the one that was sent. */
export const keyWanted = signal(false);

const unstore = () => [sessionStorage, localStorage].forEach((storage) => storage.removeItem(ITEM));
const waiting = [];

/**
 * What a view reads waits out a refused key, so that no form gives way to an error. What a button does is not
 * tried again, since the next key may be somebody else's.
 */
export async function onceAdmitted(read) {
  try {
    return await read();
  } catch (error) {
    if (error.status !== 401) throw error;
    if (keyWanted.get()) await new Promise((resume) => waiting.push(resume));
    return onceAdmitted(read);
  }
}

export function keepKey(key, remember) {
  unstore();
  (remember ? localStorage : sessionStorage).setItem(ITEM, key);
  apiKey.set(key);
  keyWanted.set(false);
  waiting.splice(0).forEach((resume) => resume());
}

/** The page is loaded afresh, so that nothing which was read with the key stays on it. */
export function forgetKey() {
  unstore();
  location.reload();
}

export const CanWrite = createContext(true);
export const useCanWrite = () => useContext(CanWrite);
