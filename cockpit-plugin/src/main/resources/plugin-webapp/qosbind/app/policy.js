// How a policy stands: its status, warnings and budgets.
import { h, label, meter, muted, row, section, table, time } from './dom.js';
import { entry, number, quantity } from './format.js';
import { processLink } from './links.js';

// Green is for what instances have shown, never for a plan.
const STATUSES = {
  OPTIMAL: ['default', 'optimal plan'],
  LEAST_BREACH: ['danger', 'constraints cannot all hold'],
  FALLBACK: ['danger', 'planning failed'],
};

export const status = (policy) => label(...(STATUSES[policy.status] ?? ['default', policy.status]));

export function summary(policy) {
  const figure = (name, value) => h('span', {}, muted(`${name} `), h('b', {}, value));
  const mean = (attribute, planned) => {
    const realised = entry(policy.realised, attribute);
    const plan = quantity(attribute, planned);
    return realised == null
      ? figure(`planned ${attribute}`, plan)
      : h('span', {}, figure(attribute, quantity(attribute, realised)), muted(` (planned ${plan})`));
  };
  const { substitutions, breachingSubstitutions: breaching } = policy;
  return h(
    'div',
    { class: 'qosbind-summary' },
    h('span', {}, h('b', {}, `Policy ${policy.version}`), status(policy)),
    figure('utility', number(policy.utility, 3)),
    Object.entries(policy.expected).map(([attribute, planned]) => mean(attribute, planned)),
    substitutions > 0 && figure('substitutions', `${substitutions} (${breaching} breaching)`),
  );
}

export function warnings(policy) {
  const items = policy.warnings.map((warning) => h('li', {}, warning));
  return items.length > 0 && h('ul', { class: 'alert alert-warning qosbind-warnings' }, items);
}

/** What each process has spent of a named budget. */
function spenders({ attribute, limit, spentByProcess, spentByOthers }) {
  const line = (spent, who) =>
    h('li', {}, meter(limit > 0 ? spent / limit : 0), h('b', {}, quantity(attribute, spent)), who);
  return h(
    'ul',
    {},
    spentByProcess.map(({ spent, process }) => line(spent, processLink(process, false))),
    spentByOthers > 0 && line(spentByOthers, muted('Processes that you may not read')),
  );
}

function budgetRow(budget) {
  const amount = (name) => quantity(budget.attribute, budget[name]);
  const overspent = budget.excess > 0;
  return row(
    [budget.name, budget.sharedAs != null && [muted(', shared as '), h('b', {}, budget.sharedAs)]],
    [
      meter(budget.limit > 0 ? budget.spent / budget.limit : 1),
      `${amount('spent')} of ${amount('limit')}`,
      overspent && label('danger', 'overspent'),
      budget.sharedAs != null && h('div', { class: 'qosbind-spenders' }, spenders(budget)),
    ],
    [amount('projected'), budget.projected > budget.limit && label('warning', 'above the limit')],
    time(budget.periodEnd),
  );
}

export function budgets(all) {
  const headings = ['Name', 'Spent', 'Projected', 'Period ends'];
  return all.length > 0 && section('budgets', 'Budgets', table(headings, all.map(budgetRow)));
}
