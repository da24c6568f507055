package org.qosbind.camunda.testkit;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.JavaDelegate;

/** A delegate that notes what each call saw. Thread-safe. */
public final class Calls implements JavaDelegate {
  /** One execution of a task. */
  public record Call(String instance, String task, String candidate, String endpoint) {}

  private final Queue<Call> calls = new ConcurrentLinkedQueue<>();

  @Override
  public void execute(DelegateExecution execution) {
    calls.add(
        new Call(
            execution.getProcessInstanceId(),
            execution.getCurrentActivityId(),
            (String) execution.getVariable("qosCandidate"),
            (String) execution.getVariable("qosEndpoint")));
  }

  public List<Call> all() {
    return List.copyOf(calls);
  }

  /** The candidates that a task called, in order. */
  public List<String> candidates(String task) {
    return calls.stream().filter(call -> call.task().equals(task)).map(Call::candidate).toList();
  }

  public Map<String, Long> counts(String task) {
    return candidates(task).stream().collect(Collectors.groupingBy(c -> c, Collectors.counting()));
  }

  public void clear() {
    calls.clear();
  }
}
