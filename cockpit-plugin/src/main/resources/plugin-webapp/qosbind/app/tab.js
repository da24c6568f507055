// The definition's tab: lays out the sections, and opens the dialog for a change.
import { callers } from './callers.js';
import { candidates } from './candidates.js';
import { openChange } from './change.js';
import { constraints } from './constraints.js';
import { h, muted, problem, update } from './dom.js';
import { subscribe } from './feed.js';
import { changes, policies } from './history.js';
import { onCallWanted, takeWantedCall } from './links.js';
import { budgets, summary, warnings } from './policy.js';
import { routesOf } from './routes.js';

function sections(overview) {
  return [
    summary(overview.policy),
    h('div', {}, warnings(overview.policy)),
    h('div', {}, constraints(overview), budgets(overview.budgets)),
    candidates(overview),
    h('div', {}, callers(overview)),
    h('div', { class: 'qosbind-pair' }, policies(overview.history), changes(overview)),
  ];
}

function notice({ overview, error }) {
  if (error?.type === 'NotBound') {
    return muted('This definition has no bound tasks.');
  }
  return error && problem(`${error.message}${overview ? ' The figures are out of date.' : ''}`);
}

export function showTab(container, context) {
  const notices = h('div', { class: 'qosbind-notice' }, muted('Loading…'));
  const content = h('div', {});
  const root = h('div', { class: 'qosbind' }, notices, content);
  container.append(root);

  function revealWantedCall() {
    const path = takeWantedCall(context.processDefinitionId);
    const heading = [...content.querySelectorAll('[data-call]')].find((e) => e.dataset.call === path);
    heading?.scrollIntoView({ block: 'start' });
    heading?.focus({ preventScroll: true });
  }

  let overview;
  const subscription = subscribe(context, (state) => {
    overview = state.overview;
    update(notices, notice(state));
    update(content, overview && sections(overview));
    // Cockpit may not have put the container into the page yet.
    requestAnimationFrame(revealWantedCall);
  });
  const stopListening = onCallWanted(revealWantedCall);

  content.addEventListener('click', (event) => {
    const chosen = event.target.closest('button[data-action]');
    if (!chosen) {
      return;
    }
    const ids = chosen.closest('[data-candidate]').dataset;
    const task = overview.tasks.find(({ id }) => id === ids.task);
    // The dialog is outside `content`, so a refresh never touches what is typed into it.
    openChange(root, {
      action: chosen.dataset.action,
      task,
      candidate: task.candidates.find(({ id }) => id === ids.candidate),
      routes: routesOf(context),
      latest: () => overview,
      applied: subscription.publish,
    });
  });
  return () => {
    subscription.cancel();
    stopListening();
  };
}
