// Reads QR symbols from a photo. The browser decodes the file, and the server gets grey pixels.
import { call, toBase64 } from "./api.js";
import { byId, counted, latestOnly, make, textElement } from "./dom.js";

/**
 * @typedef {{decoded?: boolean, errors?: number, erasures?: number}} QrBlock
 * @typedef {{text?: string, version: number, level: string, corners: number[], blocks: QrBlock[],
 *   missing?: number, modules: string}} QrSymbol
 * @typedef {{symbols?: QrSymbol[], unread?: QrSymbol[]}} Scanned
 */

// A phone's usual photo passes whole, and a phone's browser makes no larger canvas.
const MAX_PIXELS = 16e6;
const MAX_SIDE = 16384;
const MODULE_COLOURS = new Map([
  [".", "#fff"], ["#", "#111"], ["o", "#ffc9c4"], ["@", "#c22f2f"], ["?", "#9aa1a9"]]);

const chooser = byId("photo", HTMLInputElement);
const zone = byId("drop", HTMLElement);
const output = byId("scanned", HTMLElement);
const run = latestOnly(byId("photo-problem", HTMLElement), output);

/**
 * White, since what is transparent counts as paper.
 * @param {number} width
 * @param {number} height
 * @param {string} label
 */
function blankCanvas(width, height, label) {
  const canvas = Object.assign(make("canvas", ""), { width, height });
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", label);
  const context = canvas.getContext("2d");
  if (context === null) throw new Error("This browser cannot draw an image of that size.");
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, height);
  return context;
}

/** @param {File} file */
async function drawPhoto(file) {
  const image = await createImageBitmap(file).catch(() => {
    throw new Error(`This browser cannot read ${file.name} as an image. Try a PNG or a JPEG.`);
  });
  const scale = Math.min(1, Math.sqrt(MAX_PIXELS / (image.width * image.height)),
    MAX_SIDE / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((side) => Math.ceil(side * scale));
  const context = blankCanvas(width, height, "The photo, with an outline around each symbol");
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, width, height);
  image.close();
  return context;
}

/** @param {CanvasRenderingContext2D} context */
function greyImage(context) {
  const { width, height } = context.canvas;
  const colours = context.getImageData(0, 0, width, height).data;
  const grey = new Uint8Array(width * height);
  for (let i = 0; i < grey.length; ++i) {
    grey[i] = (77 * colours[4 * i] + 150 * colours[4 * i + 1] + 29 * colours[4 * i + 2]) >> 8;
  }
  return { width, height, pixels: toBase64(grey) };
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {QrSymbol} symbol
 * @param {string} colour
 */
function outline(context, { corners }, colour) {
  context.beginPath();
  for (let i = 0; i < corners.length; i += 2) context.lineTo(corners[i], corners[i + 1]);
  context.closePath();
  context.lineWidth = Math.max(2, context.canvas.width / 200);
  context.strokeStyle = colour;
  context.stroke();
}

/** @param {QrSymbol} symbol */
function drawModules({ version, modules }) {
  const size = 17 + 4 * version;
  const context = blankCanvas(size + 4, size + 4, "The symbol, with its repaired modules in red");
  [...modules].forEach((module, i) => {
    context.fillStyle = MODULE_COLOURS.get(module) || "#fff";
    context.fillRect(2 + i % size, 2 + Math.floor(i / size), 1, 1);
  });
  context.canvas.className = "modules";
  return context.canvas;
}

/**
 * @param {QrSymbol} symbol
 * @param {boolean} isRead
 */
function describe(symbol, isRead) {
  const decoded = symbol.blocks.filter((block) => block.decoded);
  const bytes = decoded.reduce((sum, block) => sum + (block.errors || 0) + (block.erasures || 0), 0);
  const repaired = [...symbol.modules].filter((module) => "o@".includes(module)).length;
  const report = isRead
    ? `Version ${symbol.version}, level ${symbol.level}. Repaired: ${counted(repaired, "module")}` +
      ` and ${counted(bytes, "byte")}${repaired > 0 ? ", shown in red" : ""}.`
    : `A symbol of version ${symbol.version} is past repair: ` +
      `${Math.round(100 * (symbol.missing || 0))}% of it is missing or unclear, and ` +
      `${decoded.length} of ${counted(symbol.blocks.length, "block")} decoded.`;
  return make("div", "found", ...(isRead ? [textElement(symbol.text || "")] : []),
    make("p", "quiet", report), drawModules(symbol));
}

/** @param {File | undefined} file */
function scan(file) {
  if (file === undefined) return;
  run(async (signal) => {
    output.replaceChildren("Reading…");
    try {
      const photo = await drawPhoto(file);
      const { symbols = [], unread = [] } = /** @type {Scanned} */ (
        await call("Scan", { image: greyImage(photo), includeModules: true }, signal));
      for (const symbol of symbols) outline(photo, symbol, "#12b35c");
      for (const symbol of unread) outline(photo, symbol, "#e02f2f");
      const reports = [...symbols.map((symbol) => describe(symbol, true)),
        ...unread.map((symbol) => describe(symbol, false))];
      output.replaceChildren(make("div", "pair", make("div", "", photo.canvas),
        ...(reports.length > 0 ? reports : [make("p", "", "No symbol was found.")])));
    } catch (error) {
      if (!signal.aborted) output.replaceChildren();
      throw error;
    }
  });
}

/** @param {{files: FileList | null} | null} source */
function firstFile(source) {
  return source && source.files ? source.files[0] : undefined;
}

chooser.onchange = () => scan(firstFile(chooser));
document.addEventListener("paste", (event) => scan(firstFile(event.clipboardData)));
// Anywhere on the page, since a near miss would make the browser leave it for the photo.
document.ondragover = (event) => {
  if (!event.dataTransfer || !event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  zone.classList.add("hovered");
};
document.ondragleave = () => zone.classList.remove("hovered");
document.ondrop = (event) => {
  zone.classList.remove("hovered");
  const file = firstFile(event.dataTransfer);
  if (file === undefined) return;
  event.preventDefault();
  zone.scrollIntoView({ block: "nearest" });
  scan(file);
};
