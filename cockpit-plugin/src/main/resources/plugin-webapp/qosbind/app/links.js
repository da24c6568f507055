// Leads to another definition's page, and from the diagram to a call activity's tasks in the tab.
import { h, muted } from './dom.js';
import { processName } from './format.js';

const TAB = 'qosbind';

export function processLink(process, withVersion = true) {
  const id = encodeURIComponent(process.id).replaceAll('%3A', ':');
  return [
    h('a', { href: `#/process-definition/${id}/runtime?detailsTab=${TAB}` }, processName(process)),
    withVersion && muted(` version ${process.version}`),
  ];
}

const listeners = new Set();
// It waits here while the tab opens.
let wanted;

/** Opens the tab at the tasks of a call activity. */
export function showCall(definitionId, path) {
  wanted = { definitionId, path };
  const [page, query] = location.hash.split('?');
  const others = (query?.split('&') ?? []).filter((pair) => !pair.startsWith('detailsTab='));
  if (!query?.split('&').includes(`detailsTab=${TAB}`)) {
    location.hash = `${page}?${[...others, `detailsTab=${TAB}`].join('&')}`;
  }
  listeners.forEach((listener) => listener());
}

/** The path that `showCall` was given for this definition, once. */
export function takeWantedCall(definitionId) {
  const path = wanted?.definitionId === definitionId ? wanted.path : undefined;
  wanted = undefined;
  return path;
}

/** Returns the function that stops listening. */
export function onCallWanted(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}
