package org.qosbind.camunda.internal.choice;

import java.util.List;
import org.camunda.bpm.engine.ProcessEngineException;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.InstanceVariables;
import org.qosbind.internal.runtime.routing.CallContext;
import org.qosbind.internal.runtime.routing.InstanceNotes;

/** An execution, as the runtime asks about it. */
record ExecutionContext(ExecutionEntity execution, GroupPins pins) implements CallContext {
  @Override
  public InstanceNotes notes() {
    return new InstanceVariables(execution);
  }

  @Override
  public @Nullable Object evaluate(String expression) {
    return Context.getProcessEngineConfiguration()
        .getExpressionManager()
        .createExpression(expression)
        .getValue(execution);
  }

  @Override
  public @Nullable String pin(String group) {
    return pins.of(execution, group);
  }

  @Override
  public void pin(String group, String candidate) {
    pins.pin(execution.getProcessInstance(), group, candidate);
  }

  @Override
  public boolean canFork() {
    return ConcurrentBranches.canFork(execution.getProcessDefinition());
  }

  @Override
  public CallContext.Branches branches(List<String> tasks) {
    ConcurrentBranches branches = new ConcurrentBranches(execution, tasks);
    boolean mayRace = branches.mayRace();
    return new CallContext.Branches(mayRace, branches.heldByWorker(mayRace));
  }

  @Override
  public boolean isEngineFault(RuntimeException fault) {
    return fault instanceof ProcessEngineException;
  }
}
