// Everything is put on the page as text nodes: nothing here parses markup.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element #${id}.`);
  return found;
}

const DRAWN = ["svg", "path"];

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function element(tag, attributes, ...children) {
  const made = DRAWN.includes(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * Leaves equal text alone, so that a selection survives and a screen reader does not repeat it.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/**
 * Shows the element only while it has something to say.
 * @param {string} id
 * @param {string} text
 */
export function setNotice(id, text) {
  setText(id, text);
  byId(id).hidden = text === "";
}

/**
 * Replaces only the children that differ, so that an update spoils no click, and keeps the
 * keyboard's focus on the control with the same `data-key`.
 * @param {string} id
 * @param {Element[]} children
 */
export function setChildren(id, children) {
  const parent = byId(id);
  const active = document.activeElement;
  const key = parent.contains(active) ? active?.getAttribute("data-key") : null;
  patch(parent, children);
  if (key && document.activeElement !== active) {
    const same = parent.querySelector(`[data-key="${CSS.escape(key)}"]`);
    if (same instanceof HTMLElement) same.focus({ preventScroll: true });
  }
}

/**
 * @param {Element} parent
 * @param {Node[]} children
 */
function patch(parent, children) {
  children.forEach((child, i) => {
    const old = parent.childNodes[i];
    if (!old) parent.append(child);
    else if (!old.cloneNode().isEqualNode(child.cloneNode())) old.replaceWith(child);
    else if (old instanceof Element) patch(old, [...child.childNodes]);
  });
  while (parent.childNodes.length > children.length) parent.lastChild?.remove();
}

/**
 * Calls back with the `data-key` of whichever control in the element is clicked.
 * @param {string} id
 * @param {(key: string) => void} clicked
 */
export function onClickIn(id, clicked) {
  byId(id).addEventListener("click", ({ target }) => {
    const key = target instanceof Element ? target.closest("button")?.dataset.key : undefined;
    if (key !== undefined) clicked(key);
  });
}

/** @param {string} name a colour of the style sheet, which has a light and a dark set */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}
