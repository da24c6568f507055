package org.qosbind.camunda.internal.choice;

import java.util.ArrayList;
import java.util.List;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.el.ExpressionManager;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.runtime.Offers;
import org.qosbind.internal.runtime.definition.Conditions;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.support.Messages;

/** Evaluates the conditions of one choice, and remembers why candidates were turned down. */
public final class Screening {
  private static final int MOST_LISTED = 12;
  private static final int LONGEST_FAULT = 200;

  /** What a condition gave; {@code fault} is empty if that was a boolean. */
  private record Result(boolean holds, String fault) {}

  private final Offers offers;
  private final Conditions conditions;
  private final ExecutionEntity execution;
  private final List<String> reasons = new ArrayList<>();

  Screening(Offers offers, ExecutionEntity execution) {
    this.offers = offers;
    this.conditions = offers.conditions();
    this.execution = execution;
  }

  /** The conditions of a new definition that the engine cannot parse. */
  public static List<String> mistakes(DefinitionSource source) {
    List<String> mistakes = new ArrayList<>();
    for (var task : source.tasks().entrySet()) {
      for (var condition : task.getValue().conditions().entrySet()) {
        try {
          expressions().createExpression(condition.getValue());
        } catch (RuntimeException e) {
          mistakes.add(
              "%s, task %s, qos.when.%s: the expression cannot be read. %s"
                  .formatted(
                      source.file(),
                      Text.quote(task.getKey()),
                      condition.getKey(),
                      e.getMessage()));
        }
      }
    }
    return mistakes;
  }

  private static ExpressionManager expressions() {
    return Context.getProcessEngineConfiguration().getExpressionManager();
  }

  /** Whether the task, which is about to make its call, may use the candidate. */
  boolean admits(String task, String candidate) {
    if (!offers.candidates(task).contains(candidate)) {
      return turnDown(Text.quote(candidate) + " is no candidate of this task");
    }
    Result result = evaluate(task, candidate);
    if (!result.fault().isEmpty()) {
      conditions.failed(task, candidate, result.fault());
      return turnDown("qos.when." + candidate + " " + result.fault());
    }
    return result.holds() || turnDown("qos.when." + candidate + " is false");
  }

  /** For tasks that come later. What they read may not be set yet, so only a plain false counts. */
  boolean mayAdmit(List<String> tasks, String candidate) {
    for (String task : tasks) {
      Result result = evaluate(task, candidate);
      if (!result.holds() && result.fault().isEmpty()) {
        return turnDown("qos.when." + candidate + " of task " + Text.quote(task) + " is false");
      }
    }
    return true;
  }

  boolean isOpen(String task, String candidate) {
    return !offers.isClosed(task, candidate)
        || turnDown(Text.quote(candidate) + " has a maxShare of 0");
  }

  private boolean turnDown(String reason) {
    reasons.add(reason);
    return false;
  }

  private Result evaluate(String task, String candidate) {
    String expression = conditions.expression(task, candidate);
    if (expression == null) {
      return new Result(true, "");
    }
    try {
      Object value = expressions().createExpression(expression).getValue(execution);
      // The value itself may be personal data, so only its type is told.
      String type = value == null ? "null" : "a " + value.getClass().getSimpleName();
      return value instanceof Boolean holds
          ? new Result(holds, "")
          : new Result(false, "gives " + type + ", not a boolean");
    } catch (RuntimeException e) {
      return new Result(false, "fails with " + Text.line(Messages.cause(e), LONGEST_FAULT));
    }
  }

  /** The task's failure, with each reason found so far. */
  NoEligibleCandidate refusal(String task, String heading) {
    int more = reasons.size() - MOST_LISTED;
    String listed = String.join("; ", reasons.subList(0, Math.min(reasons.size(), MOST_LISTED)));
    return new NoEligibleCandidate(
        "%s: %s: %s%s."
            .formatted(
                conditions.place(task),
                heading,
                reasons.isEmpty() ? "there is none to choose from" : listed,
                more > 0 ? "; and " + more + " more" : ""));
  }
}
