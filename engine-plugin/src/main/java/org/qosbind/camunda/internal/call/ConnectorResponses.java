package org.qosbind.camunda.internal.call;

import java.lang.reflect.Method;
import java.time.Clock;
import java.util.Map;
import org.camunda.bpm.engine.impl.core.variable.mapping.IoMapping;
import org.camunda.bpm.engine.impl.core.variable.mapping.OutputParameter;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityBehavior;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.OwnVariables;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.internal.runtime.outcome.Evidence;

/**
 * Reads a connector's responses as its outputs would.
 *
 * @param mapping the connector's own. Without one the engine reads no response, and nor do we
 */
record ConnectorResponses(Method parameters, @Nullable IoMapping mapping) {
  static ConnectorResponses of(ActivityBehavior connector) {
    ConnectMembers members = ConnectMembers.of(connector.getClass());
    return new ConnectorResponses(
        members.responseParameters(), (IoMapping) members.mapping().get(connector));
  }

  /** This fetches the body, and throws what the engine's own reading would have thrown. */
  Evidence evidence(@Nullable Object response, Clock clock) {
    return mapping != null
            && response != null
            && PrivateField.call(parameters, response) instanceof Map<?, ?> values
        ? Evidence.response(values.get("statusCode"), values.get("headers"), clock)
        : Evidence.RETURN;
  }

  /** Whether an output reports the outcome, so that a failover must wait for the outputs. */
  boolean reportOutcome(TaskRules rules) {
    return mapping != null
        && mapping.getOutputParameters().stream()
            .map(OutputParameter::getName)
            .filter(name -> name.startsWith(OwnVariables.REPORT))
            .anyMatch(name -> rules.isAboutOutcome(name.substring(OwnVariables.REPORT.length())));
  }
}
