// A row of buttons, one for each symbol, which a pointer or the keyboard damages.
import { make } from "./dom.js";

export class Symbols {
  /**
   * @param {HTMLElement} box
   * @param {() => void} onChange
   */
  constructor(box, onChange) {
    this.box = box;
    this.onChange = onChange;
    /** @type {HTMLButtonElement[]} */
    this.buttons = [];
    this.codeword = new Uint8Array();
    /** @type {Map<number, number>} For each damaged position, what is added to its byte. */
    this.damage = new Map();
    /** @type {boolean | null} While a pointer is down: whether it damages or mends. */
    this.brush = null;
    this.last = { x: 0, y: 0 };

    box.onpointerdown = (event) => {
      const position = this.positionOf(event.target);
      if (position < 0 || event.button !== 0) return;
      this.brush = !this.damage.has(position);
      this.last = { x: event.clientX, y: event.clientY };
      this.set([position], this.brush);
    };
    window.addEventListener("pointermove", (event) => this.drag(event.clientX, event.clientY));
    for (const end of ["pointerup", "pointercancel"]) {
      window.addEventListener(end, () => { this.brush = null; });
    }
    // A key or a screen reader clicks without a pointer.
    box.onclick = (event) => {
      const position = this.positionOf(event.target);
      if (position >= 0 && event.detail === 0) this.set([position], !this.damage.has(position));
    };
    box.onkeydown = (event) => this.move(event);
    box.addEventListener("focusin", (event) => {
      for (const button of this.buttons) button.tabIndex = button === event.target ? 0 : -1;
    });
  }

  /**
   * Keeps the damage if the length stays.
   * @param {Uint8Array} codeword
   * @param {number} messageLength How many symbols at its start are the message itself.
   */
  show(codeword, messageLength) {
    if (codeword.length !== this.codeword.length) {
      this.damage.clear();
      this.buttons = Array.from(codeword, (_, position) => {
        const button = make("button", "");
        button.tabIndex = position === 0 ? 0 : -1;
        return button;
      });
      this.box.replaceChildren(...this.buttons);
    }
    this.codeword = codeword;
    this.buttons.forEach((button, i) => button.classList.toggle("message", i < messageLength));
    this.draw();
  }

  received() {
    return this.codeword.map((byte, position) => byte ^ (this.damage.get(position) || 0));
  }

  /**
   * @param {number[]} positions
   * @param {boolean} isDamaged
   */
  set(positions, isDamaged) {
    const changed = positions.filter((position) => this.damage.has(position) !== isDamaged);
    for (const position of changed) {
      if (isDamaged) this.damage.set(position, 1 + Math.floor(255 * Math.random()));
      else this.damage.delete(position);
    }
    if (changed.length === 0) return;
    this.draw();
    this.onChange();
  }

  /** @param {number} count */
  damageAtRandom(count) {
    const whole = [...this.codeword.keys()].filter((position) => !this.damage.has(position));
    const chosen = [];
    while (chosen.length < count && whole.length > 0) {
      chosen.push(...whole.splice(Math.floor(whole.length * Math.random()), 1));
    }
    this.set(chosen, true);
  }

  /** @private */
  draw() {
    this.received().forEach((byte, position) => {
      const button = this.buttons[position];
      button.textContent = byte.toString(16).padStart(2, "0");
      button.setAttribute("aria-label", `Damage symbol ${position}, ${button.textContent}`);
      button.setAttribute("aria-pressed", String(this.damage.has(position)));
    });
  }

  /**
   * @private
   * @param {EventTarget | null} target
   */
  positionOf(target) {
    return this.buttons.findIndex((button) => button === target);
  }

  /**
   * A quick pointer skips symbols, so this follows its path.
   * @private
   * @param {number} x
   * @param {number} y
   */
  drag(x, y) {
    if (this.brush === null) return;
    const from = this.last;
    const steps = Math.ceil(Math.hypot(x - from.x, y - from.y) / 8);
    const passed = Array.from({ length: steps }, (_, i) => this.positionOf(document.elementFromPoint(
      from.x + (x - from.x) * (i + 1) / steps, from.y + (y - from.y) * (i + 1) / steps)));
    this.last = { x, y };
    this.set(passed.filter((position) => position >= 0), this.brush);
  }

  /**
   * @private
   * @param {KeyboardEvent} event
   */
  move(event) {
    const from = this.positionOf(event.target);
    const columns = this.buttons.filter((each) => each.offsetTop === this.buttons[0].offsetTop).length;
    const to = new Map([
      ["ArrowLeft", from - 1], ["ArrowRight", from + 1], ["ArrowUp", from - columns],
      ["ArrowDown", from + columns], ["Home", 0], ["End", this.buttons.length - 1],
    ]).get(event.key);
    if (to === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (to < 0 || to >= this.buttons.length) return;
    this.buttons[to].focus();
    if (event.shiftKey) this.set([from, to], true);
  }
}
