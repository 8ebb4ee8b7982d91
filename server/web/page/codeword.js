// Encodes a text, and decodes it in both ways as its codeword is damaged.
import { call, fromBase64, toBase64 } from "./api.js";
import { byId, counted, latestOnly, make, textElement } from "./dom.js";
import { Symbols } from "./symbols.js";

/**
 * @typedef {{maxErrors?: number, predictedSeconds?: number, chanceCandidates?: number}} RadiusPlan
 * @typedef {{name: string, spec: {cyclicReedSolomon?: object}, length: number, symbolWidth: number,
 *   messageLength: number, fieldSize: string, uniqueRadius?: number, defaultRadius?: number,
 *   maxRadius?: number, radii?: RadiusPlan[]}} Code
 * @typedef {{packedMessage: string, errorPositions?: number[]}} Candidate
 * @typedef {{candidates?: Candidate[], report: {guarantee: string}}} Decoded
 * @typedef {{code: Code, ordinary: number, reach: number, message: string}} Experiment
 */

// Beside the named codes: low rates, where a list goes furthest past half the distance.
const DESCRIBED = ["cyclic(n=64,k=16,field=2^8)", "cyclic(n=128,k=16,field=2^8)",
  "cyclic(n=255,k=63,field=2^8)"];
// What a visitor will wait for, and a list that is still worth reading.
const MAX_SECONDS = 1;
const MAX_CHANCE_CANDIDATES = 100;
const MAX_SHOWN = 4;

const choice = byId("code", HTMLSelectElement);
const text = byId("text", HTMLInputElement);
const run = latestOnly(byId("word-problem", HTMLElement), byId("verdicts", HTMLElement));
const symbols = new Symbols(byId("symbols", HTMLElement), () => run(decode));
/** @type {Experiment | null} Null until the codeword matches the code and the text. */
let experiment = null;

/** @param {AbortSignal} signal */
async function listCodes(signal) {
  const names = [...DESCRIBED];
  let pageToken = "";
  do {
    const page = /** @type {{codes?: Code[], nextPageToken?: string}} */ (
      await call("ListCodes", { pageSize: 1000, pageToken }, signal));
    // One symbol must be one byte.
    const usable = (page.codes || []).filter((code) =>
      code.fieldSize === "256" && code.symbolWidth === 1 && code.length <= 256);
    names.push(...usable.map((code) => code.name));
    pageToken = page.nextPageToken || "";
  } while (pageToken);
  choice.replaceChildren(...names.map((name) => new Option(name)));
}

/** @param {AbortSignal} signal */
async function encode(signal) {
  experiment = null;
  if (choice.options.length === 0) await listCodes(signal);
  const reference = { name: choice.value };
  const code = /** @type {Code} */ (
    await call("GetCode", { code: reference, includeRadii: true }, signal));
  const bytes = new Uint8Array(code.messageLength);
  const { read = 0, written = 0 } = new TextEncoder().encodeInto(text.value, bytes);
  byId("room", HTMLElement).textContent = read < text.value.length
    ? `(only its first ${counted(written, "byte")} fit)` : `(${written} of ${bytes.length} bytes)`;
  const message = toBase64(bytes);
  const encoded = /** @type {{packedCodeword: string}} */ (
    await call("Encode", { code: reference, packedMessage: message }, signal));
  symbols.show(fromBase64(encoded.packedCodeword), code.spec.cyclicReedSolomon ? bytes.length : 0);

  const quick = (code.radii || []).filter((plan) => (plan.predictedSeconds || 0) <= MAX_SECONDS &&
    (plan.chanceCandidates || 0) <= MAX_CHANCE_CANDIDATES);
  const ordinary = code.uniqueRadius || 0;
  const reach = Math.max(ordinary, ...quick.map((plan) => plan.maxErrors || 0));
  experiment = { code, ordinary, reach, message };
  byId("experiment", HTMLElement).hidden = false;
  await decode(signal);
}

/** @param {Experiment} now */
function drawScale({ code, ordinary, reach }) {
  const johnson = Math.ceil(code.length - Math.sqrt(code.length * (code.messageLength - 1))) - 1;
  const errors = symbols.damage.size;
  const end = Math.max(errors, Math.ceil(1.2 * Math.max(reach, johnson)), 1);
  const percent = (/** @type {number} */ count) => `${100 * count / end}%`;
  for (const [name, radius] of Object.entries({ ordinary, johnson, reach })) {
    byId(`${name}-radius`, HTMLElement).textContent = String(radius);
    const bar = /** @type {HTMLElement} */ (document.querySelector(`#track .${name}`));
    bar.style.width = percent(radius);
    // The shorter lies on top.
    bar.style.zIndex = String(2 * (end - radius) + (name === "reach" ? 0 : 1));
  }
  const most = code.maxRadius || 0;
  byId("longer", HTMLElement).textContent = most > reach ? `(${most} given longer)` : "";
  const needle = byId("needle", HTMLElement);
  needle.textContent = String(errors);
  needle.style.left = percent(errors);
}

/**
 * @param {string} id
 * @param {Candidate[]} candidates
 * @param {string} sent The message.
 * @param {(holdsText: boolean) => string} describe
 */
function showVerdict(id, candidates, sent, describe) {
  const box = byId(id, HTMLElement);
  const yours = candidates.filter((each) => each.packedMessage === sent);
  const shown = candidates.filter((each, i) => i < MAX_SHOWN || yours.includes(each));
  box.className = `verdict ${yours.length > 0 ? "good" : "bad"}`;
  box.children[1].textContent = describe(yours.length > 0);
  box.children[2].replaceChildren(...shown.map((each) => {
    const decoded = new TextDecoder().decode(fromBase64(each.packedMessage)).replace(/\0+$/, "");
    const errors = counted((each.errorPositions || []).length, "error");
    return make("li", yours.includes(each) ? "yours" : "", textElement(decoded), " ",
      make("small", "", errors));
  }));
}

/** @param {AbortSignal} signal */
async function decode(signal) {
  if (experiment === null) return encode(signal);
  const { code, ordinary, reach, message } = experiment;
  drawScale(experiment);
  const errors = symbols.damage.size;
  const radius = Math.min(reach, Math.max(errors, code.defaultRadius || 0));
  const [unique, list] = /** @type {Decoded[]} */ (await Promise.all([ordinary, radius].map(
    (maxErrors) => call("ListDecode", {
      code: { name: code.name }, packedReceived: toBase64(symbols.received()), options: { maxErrors },
    }, signal))));
  const one = unique.candidates || [];
  showVerdict("ordinary", one, message, (holdsText) => {
    if (holdsText) return `It corrects ${counted(errors, "error")}.`;
    return `It ${one.length > 0 ? "gives a wrong text" : "fails"} at ${counted(errors, "error")}.`;
  });
  const all = list.candidates || [];
  const kind = list.report.guarantee === "GUARANTEE_COMPLETE" ? "complete list" : "list";
  showVerdict("listed", all, message, (holdsText) =>
    `The ${kind} within ${counted(radius, "error")} has ${counted(all.length, "codeword")}. ` +
    (holdsText ? "It holds your text." : "Your text is further away."));
}

choice.onchange = () => {
  symbols.damage.clear();
  run(encode);
};
text.oninput = () => run(encode);
byId("past-half", HTMLElement).onclick = () => {
  if (experiment === null) return;
  const { ordinary, reach } = experiment;
  symbols.set([...symbols.damage.keys()], false);
  symbols.damageAtRandom(Math.max(ordinary + 1, Math.ceil((ordinary + 2 * reach) / 3)));
};
byId("one-more", HTMLElement).onclick = () => symbols.damageAtRandom(1);
byId("mend", HTMLElement).onclick = () => symbols.set([...symbols.damage.keys()], false);
run(encode);
