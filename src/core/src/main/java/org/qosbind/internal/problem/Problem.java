package org.qosbind.internal.problem;

import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Everything that a policy depends on. Equal problems have equal policies.
 *
 * @param tasks all bound tasks, also those that no route of the composition reaches
 */
public record Problem(Composition composition, List<Task> tasks, Goals goals) {

  public Problem {
    tasks = List.copyOf(tasks);
  }

  public Problem withGoals(Goals changed) {
    return new Problem(composition, tasks, changed);
  }

  public Problem withConstraints(List<Constraint> changed) {
    return withGoals(goals.withConstraints(changed));
  }

  /** The same tasks and goals, in the composition to which the constraint applies. */
  public Problem of(Constraint constraint) {
    return new Problem(composition.of(constraint), tasks, goals);
  }

  public Problem mapTasks(UnaryOperator<Task> change) {
    return new Problem(composition, tasks.stream().map(change).toList(), goals);
  }

  /** Whether it bounds the mean of a critical path over parallel branches, which is not linear. */
  public boolean isMeanOfMaximum(Constraint constraint) {
    return constraint.scope() instanceof Scope.Mean
        && constraint.attribute().aggregation() == Aggregation.CRITICAL_PATH
        && composition.of(constraint).of(constraint.attribute()).hasParallelParts();
  }
}
