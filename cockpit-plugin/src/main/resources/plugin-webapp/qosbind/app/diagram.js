// Each bound task's planned shares, above its shape. Cockpit's own badges sit on the corners.
import { h, update } from './dom.js';
import { subscribe } from './feed.js';
import { share, taskName } from './format.js';

const OVERLAY = 'qosbind-shares';
const MOST_LINES = 3;

/** Whether a part of the model holds a `qos.` property, however the viewer has parsed it. */
function annotated(part) {
  const inner = [part.extensionElements, part.values, part.$children].flat().filter(Boolean);
  return part.name?.startsWith?.('qos.') || inner.some(annotated);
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

function tooltip(task) {
  const describe = (c) =>
    `${c.id}: ${share(c.plannedShare)} planned, ${share(c.realisedShare)} realised ${state(c)}`;
  return [taskName(task), ...task.candidates.map(describe)].join('\n');
}

export function showShares(viewer, context) {
  const shapes = viewer.get('elementRegistry');
  const overlays = viewer.get('overlays');
  if (!shapes.getAll().some((shape) => shape.businessObject && annotated(shape.businessObject))) {
    return undefined;
  }

  const anchors = new Map();
  function anchorOf(taskId) {
    if (!anchors.has(taskId)) {
      const html = h('div', { class: 'qosbind-anchor' });
      overlays.add(taskId, OVERLAY, { position: { top: 0, left: 0 }, html });
      anchors.set(taskId, html);
    }
    return anchors.get(taskId);
  }

  const subscription = subscribe(context, ({ overview, error }) => {
    for (const task of overview?.tasks.filter(({ id }) => shapes.get(id)) ?? []) {
      const attributes = {
        class: error ? 'qosbind-shares qosbind-stale' : 'qosbind-shares',
        title: error ? `Out of date. ${error.message}` : tooltip(task),
        'data-task': task.id,
      };
      update(anchorOf(task.id), h('div', attributes, lines(task.candidates)));
    }
  });
  return () => {
    subscription.cancel();
    overlays.remove({ type: OVERLAY });
  };
}
