package org.qosbind.cockpit.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.ProcessPolicy;

/**
 * Follows a policy's paths, such as {@code billing/tax/rate}, to the models that they lead into.
 */
final class CallTree {
  private static final char SEPARATOR = '/';

  private final Definitions definitions;
  private final String root;
  private final Map<String, String> steered;

  CallTree(Definitions definitions, ProcessPolicy policy) {
    this.definitions = definitions;
    root = policy.processDefinitionId();
    steered = policy.steered();
  }

  static String path(String call, String element) {
    return call + SEPARATOR + element;
  }

  /** The path of the call activity that leads to an element; null for one of the root's own. */
  @Nullable String call(String path) {
    int end = path.lastIndexOf(SEPARATOR);
    return end >= 0 && steered.containsKey(path.substring(0, end)) ? path.substring(0, end) : null;
  }

  /** The id of the definition in which an element is written. */
  String owner(String path) {
    String call = call(path);
    return call == null ? root : steered.getOrDefault(call, root);
  }

  boolean mayRead(String path) {
    return definitions.readable(owner(path)).isPresent();
  }

  boolean mayChange(String task) {
    return definitions.mayChange(root) && definitions.mayChange(owner(task));
  }

  @Nullable String name(String path) {
    return definitions.elementName(owner(path), lastId(path));
  }

  /** The name, or else the id, of each element on a path, outermost first. */
  List<String> names(String path) {
    List<String> names = new ArrayList<>();
    for (String rest = path; rest != null; rest = call(rest)) {
      String name = name(rest);
      names.add(0, name == null || name.isBlank() ? lastId(rest) : name);
    }
    return names;
  }

  private static String lastId(String path) {
    return path.substring(path.lastIndexOf(SEPARATOR) + 1);
  }
}
