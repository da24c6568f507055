package org.qosbind.camunda.differential;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** All that the plugin may change. Anything else is a difference. */
final class Allowed {
  private static final Pattern HOST = Pattern.compile("[abc]\\.example");

  private Allowed() {}

  static boolean isOurs(String variable) {
    return isOfTask(variable) || variable.startsWith("qosbind.");
  }

  /** Whether the variable must end with its task. */
  static boolean isOfTask(String variable) {
    return Set.of("qosEndpoint", "qosCandidate", "qosTimeout", "qosbind.call").contains(variable);
  }

  static String variables(Map<String, Object> variables) {
    Map<String, Object> users = new TreeMap<>(variables);
    users.keySet().removeIf(Allowed::isOurs);
    return text(users.toString());
  }

  /** The text with any candidate's host as the default one. */
  static String text(String text) {
    return text.contains(".example") ? HOST.matcher(text).replaceAll(Probe.DEFAULT_HOST) : text;
  }

  /** Whether the row may be there only with the plugin. */
  static boolean row(String table, Map<String, String> row) {
    String name = row.getOrDefault("NAME_", "");
    // With recordChoices, and for a group's restart.
    boolean recorded = name.equals("qosCandidate") || name.startsWith("qosbind.restart.");
    return switch (table) {
      case "ACT_RU_VARIABLE" -> isOurs(name);
      case "ACT_HI_VARINST" -> recorded;
      case "ACT_HI_DETAIL" ->
          recorded
              || (Probe.ENDPOINT_INPUTS.contains(name)
                  && !row.get("SEQUENCE_COUNTER_").equals("1"));
      default -> false;
    };
  }

  /** Whether the column's value may differ. */
  static boolean column(String table, Map<String, String> row, String column) {
    boolean input = Probe.ENDPOINT_INPUTS.contains(row.getOrDefault("NAME_", ""));
    return switch (column) {
      // Counts of updates, which include those for a new candidate and for the cached state.
      case "SEQUENCE_COUNTER_" -> input;
      case "REV_" -> input || table.equals("ACT_RU_EXT_TASK") || table.equals("ACT_RU_EXECUTION");
      case "ID_" -> table.equals("ACT_HI_DETAIL");
      // Whether an execution may have variables, ours too.
      case "CACHED_ENT_STATE_" -> true;
      default -> false;
    };
  }
}
