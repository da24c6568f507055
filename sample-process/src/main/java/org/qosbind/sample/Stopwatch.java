package org.qosbind.sample;

import java.util.Map;
import org.camunda.bpm.engine.delegate.DelegateExecution;

/** The two places where a call is timed. Each keeps a sum per task in a process variable. */
enum Stopwatch {
  /** Inside the provider: what the model declares as responseTime. */
  PROVIDER,
  /** Around the delegate's HTTP request. */
  ROUND_TRIP;

  void add(DelegateExecution execution, double millis) {
    String variable = variable(execution.getCurrentActivityId());
    double earlier = execution.getVariable(variable) instanceof Double sum ? sum : 0;
    execution.setVariable(variable, earlier + millis);
  }

  /** The time of all calls of a task in a finished order; 0 if the order went another way. */
  double millis(Map<String, Object> variables, String task) {
    return variables.get(variable(task)) instanceof Double sum ? sum : 0;
  }

  String variable(String task) {
    return task + "_" + name();
  }
}
