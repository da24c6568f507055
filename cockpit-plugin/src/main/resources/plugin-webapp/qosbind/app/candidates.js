// The table of each task's candidates: shares, values, state and actions.
import { h, label, meter, muted, section, table } from './dom.js';
import { UNKNOWN, entry, quantity, share, taskName, trail } from './format.js';
import { processLink } from './links.js';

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
      canChange && cell('actions', task.canChange && actions(candidate)),
    ),
  );
}

/** The line above the tasks of a steered process. */
function callHeading({ path, names, process }, locked, columns) {
  return h(
    'tr',
    { class: 'qosbind-call', 'data-call': path, tabindex: -1 },
    h(
      'td',
      { colspan: columns },
      h('b', { title: path }, trail(names)),
      muted(' calls '),
      process ? processLink(process) : muted('a process that you may not read'),
      locked && muted('. Changing its tasks needs the permissions READ and UPDATE on it too.'),
    ),
  );
}

export function candidates({ policy, tasks, steered, canChange }) {
  const attributes = attributesOf(tasks.flatMap((task) => task.candidates));
  const headings = ['Task', 'Candidate', 'Planned', 'Realised', ...attributes, 'Calls'];
  if (canChange) {
    headings.push('Actions');
  }
  const tasksOf = (path) => tasks.filter((task) => task.call === path);
  const rowsOf = (task) => rows(task, entry(policy.fallbacks, task.id) ?? [], attributes, canChange);
  const group = (call) => {
    const own = tasksOf(call.path);
    const locked = canChange && own.some((task) => !task.canChange);
    const leadsToTasks = tasks.some(({ id }) => id.startsWith(`${call.path}/`));
    return leadsToTasks && [callHeading(call, locked, headings.length), own.map(rowsOf)];
  };
  return section(
    'candidates',
    ['Candidates', muted('Values read: declared → measured or set')],
    table(headings, [tasksOf(null).map(rowsOf), steered.map(group)]),
  );
}
