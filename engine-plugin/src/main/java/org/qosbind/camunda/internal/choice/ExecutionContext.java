package org.qosbind.camunda.internal.choice;

import java.util.List;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.ExpressionNotes.Kind;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.camunda.internal.access.Reads;
import org.qosbind.camunda.internal.access.Transactions;
import org.qosbind.camunda.internal.access.UserCode;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.runtime.routing.CallContext;
import org.qosbind.internal.runtime.routing.DoomedTransactionException;
import org.qosbind.internal.runtime.routing.InstanceNotes;

/**
 * An execution, as the runtime asks about it.
 *
 * @param task where the execution was when this was made; it may have left before a group is tied
 * @param results of conditions, for a task whose later attempts run in other transactions
 */
record ExecutionContext(
    ExecutionEntity execution,
    PolicyScope scope,
    String task,
    GroupPins pins,
    @Nullable ExpressionNotes results)
    implements CallContext {
  @Override
  public InstanceNotes notes() {
    InstanceNotes own = new InstanceVariables(execution);
    return scope.isSteered()
        ? new SteeredNotes(scope, new InstanceVariables(scope.root()), own)
        : own;
  }

  /** A later attempt keeps a condition's first result where it cannot get one in the same way. */
  @Override
  public @Nullable Object evaluate(String expression) {
    if (results == null) {
      return valueOf(expression);
    }
    boolean held = results.has(Kind.TRUE, expression);
    boolean known = held || results.has(Kind.FALSE, expression);
    if (known && results.has(Kind.UNREPEATABLE, expression)) {
      return held;
    }
    Reads reads = new Reads();
    try {
      Object value = reads.watch(execution, () -> valueOf(expression));
      if (!known && value instanceof Boolean holds) {
        results.add(holds ? Kind.TRUE : Kind.FALSE, expression);
        if (reads.includeTransient("")) {
          results.add(Kind.UNREPEATABLE, expression);
        }
      }
      return value;
    } catch (RuntimeException e) {
      if (known && !(e instanceof DoomedTransactionException)) {
        return held;
      }
      throw e;
    }
  }

  private @Nullable Object valueOf(String expression) {
    try {
      return UserCode.parse(expression).getValue(execution);
    } catch (RuntimeException e) {
      throw Transactions.isDoomed() ? new DoomedTransactionException(e) : e;
    }
  }

  @Override
  public @Nullable String pin(String group) {
    return pins.of(execution, scope.plain(group));
  }

  @Override
  public void pin(String group, String candidate) {
    pins.pin(execution.getProcessInstance(), scope.plain(group), new Place(task, candidate));
  }

  @Override
  public boolean canFork() {
    return ConcurrentBranches.canFork(execution.getProcessDefinition());
  }

  @Override
  public CallContext.Branches branches(List<String> tasks) {
    ConcurrentBranches branches =
        new ConcurrentBranches(execution, tasks.stream().map(scope::plain).toList());
    boolean mayRace = branches.mayRace();
    return new CallContext.Branches(mayRace, branches.heldByWorker(mayRace));
  }

  @Override
  public boolean isEngineFault(RuntimeException fault) {
    return fault instanceof ProcessEngineException;
  }
}
