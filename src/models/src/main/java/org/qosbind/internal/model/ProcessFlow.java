package org.qosbind.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.FlowNotes;
import org.qosbind.internal.model.bpmn.JobRuns;
import org.qosbind.internal.model.bpmn.RepeatedTasks;
import org.qosbind.internal.model.bpmn.StrippedProcess;
import org.qosbind.internal.model.bpmn.Transactions;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Goals;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Task;

/**
 * A process's control flow, which has no errors.
 *
 * @param elements the process and all within it; none for WS-BPEL
 */
record ProcessFlow(List<XmlElement> elements, FlowNotes notes, Composed composed, TimeRules rules) {

  /** Adds the tasks, each with what follows its failed calls. */
  Plannable plannable(
      Map<String, List<CandidateDraft>> candidates, Set<String> failingOver, Goals goals) {
    StrippedProcess stripped =
        elements.isEmpty() ? null : new StrippedProcess(elements.get(0), notes);
    Transactions transactions = Transactions.of(elements);
    Outlines outlines = new Outlines(stripped, transactions.steps());
    Map<String, JobRuns> runs =
        candidates.isEmpty()
            ? Map.of()
            : RepeatedTasks.of(
                elements, transactions, () -> outlines.of(composed.composition(), Map.of()));
    List<Task> tasks =
        candidates.entrySet().stream()
            .filter(task -> !task.getValue().isEmpty())
            .map(
                task ->
                    new Task(
                        task.getKey(),
                        task.getValue().stream().map(CandidateDraft::candidate).toList(),
                        rules.retries(
                            failingOver.contains(task.getKey()),
                            runs.getOrDefault(task.getKey(), JobRuns.ONCE))))
            .toList();
    return new Plannable(
        new Problem(composed.composition(), tasks, goals),
        composed.frequencies(),
        composed.frequencies().isEmpty() ? null : stripped,
        new Stopwatch(outlines, transactions, rules.overlapsAll()),
        Map.of(),
        null);
  }
}
