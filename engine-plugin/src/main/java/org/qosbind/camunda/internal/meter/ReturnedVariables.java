package org.qosbind.camunda.internal.meter;

import java.util.List;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.runtime.MessageCorrelationResultWithVariables;
import org.camunda.bpm.engine.runtime.ProcessInstanceWithVariables;
import org.camunda.bpm.engine.variable.impl.VariableMapImpl;
import org.jspecify.annotations.Nullable;

/** Keeps {@link MeterNotes} out of the variables that the engine's services return. */
public final class ReturnedVariables extends CommandInterceptor {
  @Override
  public <T> T execute(Command<T> command) {
    T result = next.execute(command);
    if (result instanceof List<?> results
        && !results.isEmpty()
        && results.get(0) instanceof MessageCorrelationResultWithVariables) {
      results.forEach(ReturnedVariables::clean);
    } else {
      clean(result);
    }
    return result;
  }

  private static void clean(@Nullable Object result) {
    if (result instanceof ProcessInstanceWithVariables instance) {
      clean(instance.getVariables());
    } else if (result instanceof MessageCorrelationResultWithVariables message) {
      clean(message.getVariables());
    } else if (result instanceof VariableMapImpl variables) {
      variables.asValueMap().keySet().stream()
          .filter(name -> name != null && name.startsWith(MeterNotes.PREFIX))
          .toList()
          .forEach(variables::remove);
    }
  }
}
