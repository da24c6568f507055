// The earlier policies with their reasons, and who changed what.
import { muted, row, section, table, time } from './dom.js';
import { fullName } from './format.js';

export function policies(history) {
  const rows = history.map((policy) => row(policy.version, time(policy.time), policy.reason));
  return section('policies', 'Policies', table(['Policy', 'Time', 'Reason'], rows));
}

export function changes(overview) {
  const names = new Map(overview.tasks.map((task) => [task.id, fullName(task, overview.steered)]));
  const rows = overview.changes.map((change) =>
    row(
      time(change.time),
      change.user || muted('application'),
      names.get(change.taskId) ?? change.taskId,
      change.candidateId,
      change.description,
    ),
  );
  const headings = ['Time', 'User', 'Task', 'Candidate', 'Change'];
  return section('changes', 'Changes', rows.length > 0 ? table(headings, rows) : muted('None yet.'));
}
