package org.qosbind.internal.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.bpmn.Bpmn;
import org.qosbind.internal.model.bpmn.BpmnComposer;
import org.qosbind.internal.model.bpmn.Composed;
import org.qosbind.internal.model.bpmn.FlowNotes;
import org.qosbind.internal.model.bpmn.JobRuns;
import org.qosbind.internal.model.bpmn.RepeatedTasks;
import org.qosbind.internal.model.bpmn.StrippedProcess;
import org.qosbind.internal.model.bpmn.Transactions;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Constraint;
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
        new Stopwatch(outlines, transactions, rules.overlapsAll()),
        Map.of(),
        Map.of(),
        null);
  }

  /** One run of a subprocess of the {@code whole}, for which these constraints hold. */
  Plannable part(
      XmlElement scope, Problem whole, List<Constraint> constraints, boolean overlapsAll) {
    List<XmlElement> within = Annotated.elementsUnder(scope);
    Set<String> ids = within.stream().map(Bpmn::id).collect(Collectors.toSet());
    FlowNotes own = notes.on(ids);
    Composed run = BpmnComposer.compose(scope, own);
    Transactions transactions = Transactions.of(within);
    Outlines outlines = new Outlines(new StrippedProcess(scope, own), transactions.steps());
    List<Task> tasks = whole.tasks().stream().filter(task -> ids.contains(task.id())).toList();
    Goals goals =
        new Goals(whole.goals().attributes(), Map.of(), constraints, Goals.Objective.EXPECTED);
    return new Plannable(
        new Problem(run.composition(), tasks, goals),
        run.frequencies(),
        new Stopwatch(outlines, transactions, overlapsAll),
        Map.of(),
        Map.of(),
        null);
  }
}
