// Each task's shares under the callers that steer this process, below those of its own policy.
import { h, meter, muted, section, table } from './dom.js';
import { UNKNOWN, entry, fullName, share, trail } from './format.js';
import { processLink } from './links.js';

function cell(id, shares) {
  const figures = shares && [
    meter(shares.plannedShare),
    h('b', {}, share(shares.plannedShare)),
    muted(' planned, '),
    h('b', {}, share(shares.realisedShare)),
    muted(' realised'),
  ];
  return h('td', { 'data-of': id }, figures ?? UNKNOWN);
}

function taskTable(task, { callers: all, steered }) {
  const own = h(
    'tr',
    { class: 'qosbind-own' },
    h('td', {}, 'Its own policy'),
    task.candidates.map((candidate) => cell(candidate.id, candidate)),
  );
  const under = ({ process, path, names, shares }) =>
    h(
      'tr',
      { 'data-caller': process.key, 'data-path': path },
      h('td', {}, processLink(process), muted(', at '), h('span', { title: path }, trail(names))),
      task.candidates.map(({ id }) => cell(id, entry(entry(shares, task.id), id))),
    );
  const rows = all.filter(({ shares }) => entry(shares, task.id)).map(under);
  const headings = [h('b', {}, fullName(task, steered)), ...task.candidates.map(({ id }) => id)];
  return rows.length > 0 && table(headings, [own, rows]);
}

export function callers(overview) {
  const tables = overview.tasks.map((task) => taskTable(task, overview));
  return tables.some(Boolean) && section('callers', 'Shares by caller', tables);
}
