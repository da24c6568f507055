package org.qosbind.camunda.internal.call;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.camunda.bpm.engine.delegate.VariableScope;
import org.camunda.bpm.engine.impl.core.variable.mapping.InputParameter;
import org.camunda.bpm.engine.impl.core.variable.mapping.value.ListValueProvider;
import org.camunda.bpm.engine.impl.core.variable.mapping.value.MapValueProvider;
import org.camunda.bpm.engine.impl.core.variable.mapping.value.ParameterValueProvider;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.scripting.ScriptValueProvider;
import org.camunda.bpm.engine.impl.scripting.SourceExecutableScript;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ExpressionNotes;
import org.qosbind.camunda.internal.access.ExpressionNotes.Kind;
import org.qosbind.camunda.internal.access.Reads;
import org.qosbind.internal.model.text.Text;

/**
 * Evaluates input parameters for a first attempt, and for later ones only the values that read the
 * choice. Each entry of a list or map is a value of its own. All others, such as an idempotency
 * key, stay.
 *
 * @param scope in which the inputs are evaluated
 * @param watched the innermost execution of that scope
 * @param choice the variables that change with the candidate
 * @param spansTransactions whether later attempts run in other transactions
 */
record Inputs(
    VariableScope scope,
    ExecutionEntity watched,
    Set<String> choice,
    ExpressionNotes notes,
    boolean spansTransactions) {
  /** A shorter endpoint could stand in a random key by chance. */
  private static final int TELLING_LENGTH = 8;

  /** The input's value, as the engine would give it. */
  @Nullable Object first(InputParameter input, String endpoint) {
    return first(input.getValueProvider(), input.getName(), endpoint);
  }

  private @Nullable Object first(ParameterValueProvider provider, String path, String endpoint) {
    Reads reads = new Reads();
    Object value;
    Map<Object, ParameterValueProvider> parts = reads.watch(watched, () -> parts(provider));
    if (parts == null) {
      value = reads.watch(watched, () -> provider.getValue(scope));
    } else {
      value = join(provider, parts, (key, part) -> first(part, path + "/" + key, endpoint));
      if (parts.keySet().stream().anyMatch(key -> notes.concern(path + "/" + key))) {
        notes.add(Kind.HAS_READER, path);
      }
    }
    String source = reads.wereCopied() ? source(provider) : "";
    boolean unseen = reads.wereInBulk() || reads.wereCopied();
    if (reads.include(choice, source) || (unseen && holds(value, endpoint))) {
      notes.add(Kind.READS_CHOICE, path);
    } else if (reads.wereInBulk() || (reads.wereCopied() && source.isEmpty())) {
      notes.add(Kind.MAY_READ_CHOICE, path);
    }
    if (reads.includeTransient(source) && spansTransactions) {
      notes.add(Kind.UNREPEATABLE, path);
    }
    return value;
  }

  private static boolean holds(@Nullable Object value, String endpoint) {
    return endpoint.length() >= TELLING_LENGTH && String.valueOf(value).contains(endpoint);
  }

  /** Empty for a script whose source an expression gives. */
  private static String source(ParameterValueProvider provider) {
    return provider instanceof ScriptValueProvider script
            && script.getScript() instanceof SourceExecutableScript code
        ? Objects.requireNonNullElse(code.getScriptSource(), "")
        : "";
  }

  /** The input's value for the candidate that the scope shows now. */
  @Nullable Object again(InputParameter input, @Nullable Object before) {
    return again(input.getValueProvider(), input.getName(), before);
  }

  private @Nullable Object again(
      ParameterValueProvider provider, String path, @Nullable Object before) {
    if (!notes.concern(path)) {
      return before;
    }
    if (notes.has(Kind.UNREPEATABLE, path)) {
      throw new IllegalStateException(
          "the input "
              + Text.quote(path)
              + " reads the choice, and a transient variable that is gone");
    }
    boolean certain = notes.has(Kind.READS_CHOICE, path);
    Map<Object, ParameterValueProvider> parts = certain ? null : parts(provider);
    if (parts != null) {
      return join(
          provider,
          parts,
          (key, part) ->
              before instanceof Map<?, ?> map && map.containsKey(key)
                  ? again(part, path + "/" + key, map.get(key))
                  : before instanceof List<?> list && key instanceof Integer i && i < list.size()
                      ? again(part, path + "/" + key, list.get(i))
                      : part.getValue(scope));
    }
    Object value = provider.getValue(scope);
    // A value that differs each time is generated, and not derived from the choice.
    return certain || same(value, before) || same(value, provider.getValue(scope)) ? value : before;
  }

  private static boolean same(@Nullable Object a, @Nullable Object b) {
    return Objects.deepEquals(a, b) || String.valueOf(a).equals(String.valueOf(b));
  }

  /** A map's entries by key, or a list's by index. Null for a single value. */
  private @Nullable Map<Object, ParameterValueProvider> parts(ParameterValueProvider provider) {
    Map<Object, ParameterValueProvider> parts = new LinkedHashMap<>();
    if (provider.getClass() == MapValueProvider.class) {
      ((MapValueProvider) provider)
          .getProviderMap()
          .forEach((key, part) -> parts.put(key.getValue(scope).toString(), part));
    } else if (provider.getClass() == ListValueProvider.class) {
      ((ListValueProvider) provider)
          .getProviderList()
          .forEach(part -> parts.put(parts.size(), part));
    } else {
      return null;
    }
    return parts;
  }

  /** In the types that the engine uses, since the variable is stored with its class. */
  private static Object join(
      ParameterValueProvider provider,
      Map<Object, ParameterValueProvider> parts,
      BiFunction<Object, ParameterValueProvider, @Nullable Object> valueOf) {
    Map<Object, @Nullable Object> values = new TreeMap<>();
    parts.forEach((key, part) -> values.put(key, valueOf.apply(key, part)));
    return provider instanceof MapValueProvider ? values : new ArrayList<>(values.values());
  }
}
