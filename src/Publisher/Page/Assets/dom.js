// Everything on the page is built from nodes and strings, never from markup, so outside text cannot become HTML.

/** @type {(id: string) => HTMLElement} */
export const byId = id => document.getElementById(id);

/** @type {(id: string) => HTMLInputElement} */
export const inputById = id => /** @type {HTMLInputElement} */ (byId(id));

/**
 * Makes an element from "tag.class", optional attributes, and children. Null and false children are left out.
 * @type {(selector: string, ...content: (Attributes | Child)[]) => HTMLElement}
 */
export function el(selector, ...content) {
  const children = /** @type {any[]} */ (content);
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  if (classes.length) node.className = classes.join(" ");
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null && value !== false) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...present(children));
  return node;
}

const present = children => children.flat(Infinity).filter(child => child != null && child !== false && child !== "");

/**
 * Gives a node new children, touching only what differs, so that focus, selection and scrolling survive a tick.
 * @type {(parent: Element, ...children: Child[]) => void}
 */
export function patch(parent, ...children) {
  const wanted = present(children).map(child => (child instanceof Node ? child : new Text(child)));
  const current = [...parent.childNodes];
  wanted.forEach((next, index) => {
    const old = current[index];
    if (!old) parent.append(next);
    else if (old.nodeName !== next.nodeName) old.replaceWith(next);
    else if (old instanceof Text) old.data === next.data || (old.data = next.data);
    else if (!old.isEqualNode(next)) patchElement(old, next);
  });
  current.slice(wanted.length).forEach(old => old.remove());
}

function patchElement(old, next) {
  for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of next.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  patch(old, [...next.childNodes]);
}

/**
 * A table. A heading that starts with "#" is a column of numbers.
 * @type {(headings: string[], rows: Child) => HTMLElement}
 */
export function table(headings, rows) {
  const heading = text =>
    text.startsWith("#") ? el("th.num", { scope: "col" }, text.slice(1)) : el("th", { scope: "col" }, text);
  return el("table", el("thead", el("tr", headings.map(heading))), el("tbody", rows));
}

/** @type {(...content: Child[]) => HTMLElement} */
export const num = (...content) => el("td.num", ...content);

/** @type {(title: string, note: Child, ...content: Child[]) => HTMLElement} */
export const panel = (title, note, ...content) =>
  el("section.panel", { "aria-label": title }, el("header", el("h3", title), note && el("span.note", note)), content);

/** @type {(text: string) => HTMLElement} */
export const empty = text => el("p.empty", text);

/** @type {(status: string) => HTMLElement} */
export const badge = status => el("span", { class: `badge ${status}` }, status);
