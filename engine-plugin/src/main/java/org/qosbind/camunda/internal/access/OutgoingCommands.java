package org.qosbind.camunda.internal.access;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.impl.context.BpmnExecutionContext;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.variable.VariableMap;
import org.camunda.bpm.engine.variable.impl.VariableMapImpl;
import org.camunda.bpm.engine.variable.value.TypedValue;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Keeps our variables out of the messages, signals and instances to which users' code hands all of
 * {@code execution.getVariables()}. An endpoint that it passes by name stays.
 */
public final class OutgoingCommands extends CommandInterceptor {
  /** A command holds its variables itself, in its builder, or in that builder's builder. */
  private static final int DEEPEST_BUILDER = 2;

  private final Map<Class<?>, List<PrivateField>> fields = new ConcurrentHashMap<>();

  @Override
  public <T> T execute(Command<T> command) {
    if (Context.getCoreExecutionContext() instanceof BpmnExecutionContext sender) {
      FaultLog.TASKS.run(
          "keep its variables out of a message", () -> clean(command, sender.getExecution(), 0));
    }
    return next.execute(command);
  }

  private void clean(Object holder, ExecutionEntity sender, int depth) {
    if (!holder.getClass().getPackageName().startsWith(ProcessEngine.class.getPackageName())) {
      return;
    }
    for (PrivateField field :
        fields.computeIfAbsent(holder.getClass(), OutgoingCommands::payloadFields)) {
      Object value = field.get(holder);
      if (value instanceof Map<?, ?> variables) {
        if (variables.keySet().stream()
            .anyMatch(
                name ->
                    name instanceof String text
                        && (text.startsWith(OwnVariables.NOTE)
                            || TaskVariables.NAMES.contains(text)))) {
          field.set(holder, cleaned(variables, sender));
        }
      } else if (value != null && depth < DEEPEST_BUILDER) {
        clean(value, sender, depth + 1);
      }
    }
  }

  private static List<PrivateField> payloadFields(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
        .filter(
            field ->
                field.getType().getSimpleName().endsWith("BuilderImpl")
                    || (field.getName().contains("ariables")
                        && field.getType().isAssignableFrom(VariableMapImpl.class)))
        .map(field -> PrivateField.field(type, field.getName()))
        .toList();
  }

  @SuppressWarnings("unchecked") // The engine's variables are by name.
  private static VariableMap cleaned(Map<?, ?> payload, ExecutionEntity sender) {
    VariableMap variables = new VariableMapImpl((Map<String, Object>) payload);
    boolean wholesale =
        payload.keySet().containsAll(TaskVariables.NAMES)
            && sender.getVariableNamesLocal().stream()
                .allMatch(name -> OwnVariables.isOwnName(name) || payload.containsKey(name));
    List.copyOf(variables.keySet()).stream()
        .filter(name -> name.startsWith(OwnVariables.NOTE))
        .forEach(variables::remove);
    for (String name : wholesale ? TaskVariables.ALL : Set.<String>of()) {
      if (OwnVariables.includes(sender.getVariableInstance(name))) {
        variables.remove(name);
        OwnVariables.hideDuring(
            sender,
            () ->
                Optional.ofNullable(sender.<TypedValue>getVariableTyped(name))
                    .ifPresent(users -> variables.putValueTyped(name, users)));
      }
    }
    return variables;
  }
}
