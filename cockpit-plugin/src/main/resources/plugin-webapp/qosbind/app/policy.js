// How a policy stands: its status, warnings, constraints and budgets.
import { h, label, meter, muted, row, section, table, time } from './dom.js';
import { UNKNOWN, number, quantity, unitOf } from './format.js';

const STATUSES = {
  OPTIMAL: ['success', 'optimal'],
  LEAST_BREACH: ['danger', 'constraints cannot all hold'],
  FALLBACK: ['danger', 'planning failed'],
};

export const status = (policy) => label(...(STATUSES[policy.status] ?? ['default', policy.status]));

export function summary(policy) {
  const figure = (name, value) => h('span', {}, muted(`${name} `), h('b', {}, value));
  const { substitutions, breachingSubstitutions: breaching } = policy;
  return h(
    'div',
    { class: 'qosbind-summary' },
    h('span', {}, h('b', {}, `Policy ${policy.version}`), status(policy)),
    figure('utility', number(policy.utility, 3)),
    Object.entries(policy.expected).map(([attribute, value]) =>
      figure(`expected ${attribute}`, quantity(attribute, value)),
    ),
    substitutions > 0 && figure('substitutions', `${substitutions} (${breaching} breaching)`),
  );
}

export function warnings(policy) {
  const items = policy.warnings.map((warning) => h('li', {}, warning));
  return items.length > 0 && h('ul', { class: 'alert alert-warning qosbind-warnings' }, items);
}

/** A constraint's text is `<scope> <attribute> <= <value>`. */
function parts(constraint) {
  const [scope, attribute] = constraint.text.split(' ');
  return { scope, attribute };
}

export function constraintState(constraint) {
  return [
    quantity(parts(constraint).attribute, constraint.value),
    constraint.holds ? label('success', 'holds') : label('danger', 'broken'),
  ];
}

function shadowPrice(constraint) {
  const { scope, attribute } = parts(constraint);
  if (scope === 'always' || scope.endsWith('%') || constraint.shadowPrice == null) {
    return UNKNOWN;
  }
  const { symbol, perBaseUnit } = unitOf(attribute);
  return [number(constraint.shadowPrice / perBaseUnit, 3), muted(` per ${symbol || 'unit'}`)];
}

export function constraints(policy) {
  const rows = policy.constraints.map((c) => row(c.name, c.text, constraintState(c), shadowPrice(c)));
  const headings = ['Name', 'Constraint', 'Planned', 'Shadow price (utility)'];
  return rows.length > 0 && section('constraints', 'Constraints', table(headings, rows));
}

function budgetRow(budget) {
  const amount = (name) => quantity(budget.attribute, budget[name]);
  const overspent = budget.excess > 0;
  return row(
    budget.name,
    [
      meter(budget.limit > 0 ? budget.spent / budget.limit : 1),
      `${amount('spent')} of ${amount('limit')}`,
      overspent && label('danger', 'overspent'),
    ],
    [amount('projected'), budget.projected > budget.limit && label('warning', 'above the limit')],
    time(budget.periodEnd),
  );
}

export function budgets(all) {
  const headings = ['Name', 'Spent', 'Projected', 'Period ends'];
  return all.length > 0 && section('budgets', 'Budgets', table(headings, all.map(budgetRow)));
}
