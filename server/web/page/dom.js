// Finding and making elements. Users' text only ever becomes text nodes.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} #${id}`);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * Shows control characters, and those that reorder text, as escapes.
 * @param {string} text
 */
export function textElement(text) {
  const shown = text.replace(/(?!\n)[\p{Cc}\p{Bidi_Control}]/gu,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return make("span", "text", shown);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * Runs one task at a time: a new one cancels the last. `problem` shows why one failed.
 * @param {HTMLElement} problem
 * @param {HTMLElement} result It is marked as busy meanwhile.
 * @returns {(task: (signal: AbortSignal) => Promise<void>) => Promise<void>}
 */
export function latestOnly(problem, result) {
  let current = new AbortController();
  return async (task) => {
    current.abort();
    current = new AbortController();
    const signal = current.signal;
    result.setAttribute("aria-busy", "true");
    let reason = "";
    try {
      await task(signal);
    } catch (error) {
      reason = error instanceof Error ? error.message : String(error);
    }
    if (signal.aborted) return;
    problem.textContent = reason;
    result.setAttribute("aria-busy", "false");
  };
}
