package org.qosbind.camunda.internal.access;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.camunda.bpm.engine.impl.scripting.engine.ScriptBindings;
import org.jspecify.annotations.Nullable;

/** The variables that one evaluation of users' code has read, in whatever language. */
public final class Reads {
  private static final Pattern COMMENT =
      Pattern.compile(
          "^\\s*(?:(?://|#(?![{]))[^\n]*|/\\*.*?\\*/)", Pattern.MULTILINE | Pattern.DOTALL);

  /** From a variable's store up to a script's bindings, there are fewer frames than this. */
  private static final int FRAMES = 24;

  private final Set<String> named = new HashSet<>();

  /** Some script engines copy all variables before they run, and then read unseen. */
  private final Set<String> copied = new HashSet<>();

  private final Set<String> transients = new HashSet<>();
  private boolean copying;
  private boolean inBulk;

  /** Runs the evaluation, and notes what it reads of the variables that the execution sees. */
  public <T> @Nullable T watch(ExecutionEntity execution, Supplier<@Nullable T> evaluation) {
    var stores = new IdentityHashMap<ExecutionEntity, Map<String, VariableInstanceEntity>>();
    // What is not loaded yet holds neither a transient variable nor a choice that is shown.
    for (ExecutionEntity scope : VariableStores.loadedScopes(execution)) {
      stores.put(scope, VariableStores.live(scope));
    }
    stores.forEach((scope, variables) -> VariableStores.replace(scope, new Watched(variables)));
    try {
      return evaluation.get();
    } finally {
      stores.forEach(VariableStores::replace);
    }
  }

  /**
   * Whether one of these variables was read.
   *
   * @param source of the script that ran, which decides where its engine has copied them all
   */
  public boolean include(Collection<String> names, String source) {
    String code = copying ? COMMENT.matcher(source).replaceAll("") : "";
    return names.stream()
        .anyMatch(name -> named.contains(name) || (copied.contains(name) && mentions(code, name)));
  }

  public static boolean mentions(String code, String name) {
    return Pattern.compile("(?<!\\w)" + Pattern.quote(name) + "(?!\\w)").matcher(code).find();
  }

  /** Whether it read a variable that no later transaction will have. */
  public boolean includeTransient(String source) {
    return include(transients, source);
  }

  /** Whether users' code asked for all variables at once, so that it may have used any. */
  public boolean wereInBulk() {
    return inBulk;
  }

  public boolean wereCopied() {
    return copying;
  }

  private static boolean isByScriptEngine() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(FRAMES)
                    .anyMatch(
                        frame -> frame.getClassName().equals(ScriptBindings.class.getName())));
  }

  /** Passes everything on to an execution's own map. */
  private final class Watched extends AbstractMap<String, VariableInstanceEntity> {
    private final Map<String, VariableInstanceEntity> variables;

    Watched(Map<String, VariableInstanceEntity> variables) {
      this.variables = variables;
    }

    @Override
    public @Nullable VariableInstanceEntity get(Object name) {
      VariableInstanceEntity variable = variables.get(name);
      if (variable != null) {
        (copying && isByScriptEngine() ? copied : named).add(variable.getName());
        if (variable.isTransient() && !OwnVariables.includes(variable)) {
          transients.add(variable.getName());
        }
      }
      return variable;
    }

    @Override
    public Collection<VariableInstanceEntity> values() {
      boolean script = isByScriptEngine();
      copying |= script;
      inBulk |= !script;
      return variables.values();
    }

    @Override
    public @Nullable VariableInstanceEntity put(String name, VariableInstanceEntity variable) {
      return variables.put(name, variable);
    }

    @Override
    public Set<Entry<String, VariableInstanceEntity>> entrySet() {
      return variables.entrySet();
    }
  }
}
