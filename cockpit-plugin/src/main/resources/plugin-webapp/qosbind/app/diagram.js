// Each bound task's planned shares, above its shape. Cockpit's own badges sit on the corners.
import { h, update } from './dom.js';
import { subscribe } from './feed.js';
import { fullName, share, taskName } from './format.js';
import { showCall } from './links.js';

const OVERLAY = 'qosbind-shares';
const MOST_LINES = 3;

/** Whether a part of the model holds a `qos.` property, however the viewer has parsed it. */
function annotated(part) {
  const inner = [part.processRef, part.extensionElements, part.values, part.$children];
  return part.name?.startsWith?.('qos.') || inner.flat().filter(Boolean).some(annotated);
}

const state = ({ drained, ejected }) => (drained && 'drained') || (ejected && 'ejected') || '';

function line(name, value, kind) {
  return h('div', { class: kind }, h('span', {}, name), h('b', {}, value));
}

function lines(candidates) {
  const notable = candidates
    .filter((candidate) => candidate.plannedShare > 0 || state(candidate))
    .sort((a, b) => b.plannedShare - a.plannedShare);
  const shown = notable.length > MOST_LINES ? notable.slice(0, MOST_LINES - 1) : notable;
  const rest = notable.slice(shown.length);
  const restShare = rest.reduce((sum, candidate) => sum + candidate.plannedShare, 0);
  return [
    shown.map((c) => line(c.id, state(c) || share(c.plannedShare), state(c))),
    rest.length > 0 && line(`${rest.length} more`, share(restShare)),
  ];
}

function tooltip(task, name = taskName(task)) {
  const describe = (c) =>
    `${c.id}: ${share(c.plannedShare)} planned, ${share(c.realisedShare)} realised ${state(c)}`;
  return [name, ...task.candidates.map(describe)].join('\n');
}

/** The box of each bound task and of each steering call activity, by the shape's id. */
function boxes({ tasks, steered }, error) {
  const attributes = (title) => ({
    class: error ? 'qosbind-shares qosbind-stale' : 'qosbind-shares',
    title: error ? `Out of date. ${error.message}` : title,
  });
  const ofTask = (task) =>
    h('div', { ...attributes(tooltip(task)), 'data-task': task.id }, lines(task.candidates));
  const ofCall = (path) => {
    const inner = tasks.filter(({ id }) => id.startsWith(`${path}/`));
    const title = inner.map((task) => tooltip(task, fullName(task, steered))).join('\n\n');
    const text = `${inner.length} steered ${inner.length === 1 ? 'task' : 'tasks'}`;
    const button = { ...attributes(title), type: 'button', 'data-call': path };
    return inner.length > 0 && h('button', button, text);
  };
  return new Map([
    ...tasks.map((task) => [task.id, ofTask(task)]),
    ...steered.map(({ path }) => [path, ofCall(path)]),
  ]);
}

export function showShares(viewer, context) {
  const shapes = viewer.get('elementRegistry');
  const overlays = viewer.get('overlays');
  if (!shapes.getAll().some((shape) => shape.businessObject && annotated(shape.businessObject))) {
    return undefined;
  }

  const anchors = new Map();
  function addAnchor(id) {
    const html = h('div', { class: 'qosbind-anchor' });
    html.addEventListener('click', ({ target }) => {
      if (target.dataset.call) {
        showCall(context.processDefinitionId, target.dataset.call);
      }
    });
    overlays.add(id, OVERLAY, { position: { top: 0, left: 0 }, html });
    anchors.set(id, html);
  }

  const subscription = subscribe(context, ({ overview, error }) => {
    const wanted = overview ? boxes(overview, error) : new Map();
    [...wanted.keys()].filter((id) => shapes.get(id) && !anchors.has(id)).forEach(addAnchor);
    // A call activity loses its box when a new version of the called process keeps its own policy.
    anchors.forEach((anchor, id) => update(anchor, wanted.get(id)));
  });
  return () => {
    subscription.cancel();
    overlays.remove({ type: OVERLAY });
  };
}
