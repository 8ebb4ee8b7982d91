// Calls the server in JSON, which leaves out every field that is zero or empty.
import { byId } from "./dom.js";

const form = byId("token-form", HTMLFormElement);
const field = byId("token", HTMLInputElement);

// It is kept only until the page closes.
let token = "";
/** @type {Promise<void> | null} */
let asking = null;

function askForToken() {
  asking = asking || new Promise((resolve) => {
    byId("token-label", HTMLElement).textContent =
      token ? "The server refused that token. Try another" : "This server needs a token";
    form.hidden = false;
    field.focus();
    form.onsubmit = (event) => {
      event.preventDefault();
      token = field.value.trim();
      form.reset();
      form.hidden = true;
      asking = null;
      resolve();
    };
  });
  return asking;
}

/**
 * @param {string} method
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {Promise<unknown>}
 */
export async function call(method, request, signal) {
  for (;;) {
    const sent = token;
    const response = await fetch(`listdec.v1.ListDecoder/${method}`, {
      method: "POST",
      headers: {
        "Content-Type": "application/json",
        "Connect-Timeout-Ms": "60000",
        ...(sent ? { Authorization: `Bearer ${sent}` } : {}),
      },
      body: JSON.stringify(request),
      signal,
    }).catch(() => { throw new Error("The server cannot be reached."); });
    if (response.ok) return response.json();
    /** @type {{message?: string}} A proxy's answer may not be JSON. */
    const failure = await response.json().catch(() => ({}));
    if (response.status !== 401) {
      throw new Error(failure.message || `The server answered with status ${response.status}.`);
    }
    if (sent === token) await askForToken();
  }
}

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  const pieces = [];
  // Few enough to be the arguments of one call, and a multiple of 3.
  const size = 3 << 12;
  for (let i = 0; i < bytes.length; i += size) {
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(i, i + size))));
  }
  return pieces.join("");
}

/** @param {string} text */
export function fromBase64(text) {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
