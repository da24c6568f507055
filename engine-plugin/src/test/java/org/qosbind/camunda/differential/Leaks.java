package org.qosbind.camunda.differential;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.camunda.bpm.engine.impl.history.event.HistoryEvent;
import org.camunda.bpm.engine.impl.history.handler.HistoryEventHandler;
import org.springframework.util.ReflectionUtils;

/** Looks for the endpoints' password, and for a task's variables outside it. */
final class Leaks implements HistoryEventHandler {
  private final List<String> found = new ArrayList<>();

  @Override
  public void handleEvent(HistoryEvent event) {
    ReflectionUtils.doWithFields(
        event.getClass(),
        field -> {
          field.setAccessible(true);
          Object value = field.get(event);
          Object text = value instanceof byte[] bytes ? new String(bytes, ISO_8859_1) : value;
          if (text instanceof String string && string.contains(RandomModel.PASSWORD)) {
            found.add("a history handler got the password in " + event);
          }
        });
  }

  @Override
  public void handleEvents(List<HistoryEvent> events) {
    events.forEach(this::handleEvent);
  }

  /** The leaks in the tables, and in the history events since the last time. */
  List<String> take(Tables tables) {
    // A task's own scope waits for a worker, or for a job that is to end it.
    Set<String> waiting = new HashSet<>();
    for (Map<String, String> execution : tables.rows.get("ACT_RU_EXECUTION")) {
      if (RandomModel.isBound(execution.get("ACT_ID_"))
          && execution.containsKey("PARENT_ID_")
          && execution.get("IS_SCOPE_").equals("TRUE")) {
        waiting.add(execution.get("ID_"));
      }
    }
    tables.rows.forEach(
        (table, rows) -> {
          for (Map<String, String> row : rows) {
            boolean ofTask = table.equals("ACT_RU_VARIABLE") && Allowed.isOfTask(row.get("NAME_"));
            if (ofTask
                ? !waiting.contains(row.get("EXECUTION_ID_"))
                : row.values().stream().anyMatch(value -> value.contains(RandomModel.PASSWORD))) {
              found.add("outside its task: " + table + " " + row);
            }
          }
        });
    List<String> taken = List.copyOf(found);
    found.clear();
    return taken;
  }
}
