// The table of each task's candidates: shares, values, state and actions.
import { h, label, meter, muted, section, table } from './dom.js';
import { UNKNOWN, entry, quantity, share, taskName } from './format.js';

export const attributesOf = (list) => [
  ...new Set(list.flatMap((c) => Object.keys({ ...c.declared, ...c.current }))),
];

function values(candidate, attribute) {
  const declared = quantity(attribute, entry(candidate.declared, attribute));
  const current = quantity(attribute, entry(candidate.current, attribute));
  const before = muted(`${declared === UNKNOWN ? 'none' : declared} → `);
  return declared === current ? declared : [before, current];
}

function calls({ calls: all, failures, excessCalls }) {
  return [
    all,
    failures > 0 && h('div', { class: 'text-danger' }, `${failures} failed`),
    excessCalls > 0 && h('div', { class: 'text-danger' }, `${excessCalls} over capacity`),
  ];
}

function actions(candidate) {
  const button = (action, text) => {
    const attributes = { type: 'button', class: 'btn btn-default btn-xs', 'data-action': action };
    return h('button', { ...attributes, 'aria-label': `${text}: ${candidate.id}` }, text);
  };
  return [
    candidate.drained ? button('restore', 'Restore') : button('drain', 'Drain'),
    button('values', 'Set values'),
    button('reset', 'Reset'),
  ];
}

/** What follows a failed call of this candidate; with shares where the plan has several orders. */
function fallbacks(candidate, chains) {
  const own = chains.filter(({ order }) => order[0] === candidate.id);
  const whole = own.reduce((sum, chain) => sum + chain.share, 0);
  return own
    .filter(({ order }) => order.length > 1)
    .map((chain) => {
      const part = own.length > 1 ? ` (${share(chain.share / whole)})` : '';
      const text = `If it fails${part}: ${chain.order.slice(1).join(', then ')}`;
      return h('small', { class: 'qosbind-fallbacks', title: text }, text);
    });
}

function rows(task, chains, attributes, canChange) {
  const cell = (name, ...children) => h('td', { class: `qosbind-${name}` }, children);
  const heading = { scope: 'rowgroup', rowspan: task.candidates.length, title: task.id };
  return task.candidates.map((candidate, i) =>
    h(
      'tr',
      { 'data-task': task.id, 'data-candidate': candidate.id, class: i === 0 && 'qosbind-first' },
      i === 0 && h('th', heading, taskName(task)),
      cell(
        'name',
        h('b', {}, candidate.id),
        candidate.drained && label('warning', 'drained'),
        candidate.ejected && label('danger', 'ejected'),
        h('small', { title: candidate.endpoint }, candidate.endpoint),
        fallbacks(candidate, chains),
      ),
      cell('planned', meter(candidate.plannedShare), share(candidate.plannedShare)),
      cell('realised', meter(candidate.realisedShare), share(candidate.realisedShare)),
      attributes.map((attribute) => cell('value', values(candidate, attribute))),
      cell('calls', calls(candidate)),
      canChange && cell('actions', actions(candidate)),
    ),
  );
}

export function candidates({ policy, tasks, canChange }) {
  const attributes = attributesOf(tasks.flatMap((task) => task.candidates));
  const headings = ['Task', 'Candidate', 'Planned', 'Realised', ...attributes, 'Calls'];
  return section(
    'candidates',
    ['Candidates', muted('Values read: declared → measured or set')],
    table(
      canChange ? [...headings, 'Actions'] : headings,
      tasks.map((task) => rows(task, entry(policy.fallbacks, task.id) ?? [], attributes, canChange)),
    ),
  );
}
