// Builds and updates elements. Strings become text nodes here, and nothing is parsed as HTML.

const present = (children) => children.flat(Infinity).filter((c) => c != null && c !== false);

/** An element. Attributes and children that are null, undefined or false are left out. */
export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null && value !== false) {
      element.setAttribute(name, value);
    }
  }
  element.append(...present(children));
  return element;
}

export function table(headings, rows) {
  const head = h('tr', {}, headings.map((heading) => h('th', { scope: 'col' }, heading)));
  return h('table', { class: 'qosbind-table' }, h('thead', {}, head), h('tbody', {}, rows));
}

export const row = (...cells) => h('tr', {}, cells.map((cell) => h('td', {}, cell)));

export const section = (name, title, ...children) =>
  h('section', { class: `qosbind-${name}` }, h('h4', {}, title), children);

/** `kind` is one of Bootstrap's, such as `success`. */
export const label = (kind, text) => h('span', { class: `label label-${kind}` }, text);

export const muted = (text) => h('span', { class: 'qosbind-muted' }, text);

export const problem = (text) => h('div', { class: 'alert alert-danger', role: 'alert' }, text);

export const meter = (fraction) => h('progress', { max: 1, value: fraction ?? 0 });

export const time = (instant) =>
  h('time', { datetime: instant }, new Date(instant).toLocaleString());

/** Makes `parent` show `children` by changing only what differs, so focus and scrolling stay. */
export function update(parent, ...children) {
  const wanted = present(children);
  const shown = [...parent.childNodes];
  shown.slice(wanted.length).forEach((node) => node.remove());
  wanted.forEach((node, i) => (shown[i] ? patch(shown[i], node) : parent.append(node)));
}

function patch(shown, wanted) {
  if (shown.nodeName !== wanted.nodeName) {
    shown.replaceWith(wanted);
  } else if (shown.isEqualNode(wanted)) {
    return;
  } else if (shown.nodeType === Node.TEXT_NODE) {
    shown.data = wanted.data;
  } else {
    const stale = shown.getAttributeNames().filter((name) => !wanted.hasAttribute(name));
    stale.forEach((name) => shown.removeAttribute(name));
    [...wanted.attributes].forEach(({ name, value }) => shown.setAttribute(name, value));
    update(shown, [...wanted.childNodes]);
  }
}
