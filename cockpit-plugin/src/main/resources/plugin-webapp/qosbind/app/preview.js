// The policy that a change would give, beside the present one.
import { planned } from './constraints.js';
import { h, muted, table } from './dom.js';
import { UNKNOWN, entry, fullName, number, quantity, share } from './format.js';
import { status, warnings } from './policy.js';

function constraintOf(policy, name) {
  const constraint = policy.constraints.find((each) => each.name === name);
  return constraint ? planned(constraint) : UNKNOWN;
}

export function preview({ policy: present, tasks, steered }, next) {
  const both = [present, next];
  const compare = (name, describe) => {
    const [before, after] = both.map((policy) => h('td', {}, describe(policy)));
    const kind = !before.isEqualNode(after) && 'qosbind-differs';
    return h('tr', { class: kind }, h('td', {}, name), before, after);
  };
  const namesIn = (list) => [...new Set(both.flatMap(list))];

  const shares = tasks
    .flatMap((task) =>
      task.candidates.map(({ id }) =>
        compare([muted(`${fullName(task, steered)}: `), id], (policy) =>
          share(entry(entry(policy.shares, task.id), id) ?? 0),
        ),
      ),
    )
    .filter((line) => line.hasAttribute('class'));
  const rows = [
    compare('Status', status),
    compare('Utility', (policy) => number(policy.utility, 3)),
    namesIn((policy) => Object.keys(policy.expected)).map((name) =>
      compare(`Planned ${name}`, (policy) => quantity(name, entry(policy.expected, name))),
    ),
    namesIn((policy) => policy.constraints.map(({ name }) => name)).map((name) =>
      compare(`Constraint ${name}, planned`, (policy) => constraintOf(policy, name)),
    ),
    shares,
  ];
  return h(
    'div',
    { class: 'qosbind-preview' },
    table(['', 'Present policy', 'After the change'], rows),
    h('p', {}, muted(shares.length > 0 ? 'All other shares stay.' : 'No share changes.')),
    warnings(next),
  );
}
