package org.qosbind.internal.model;

import java.util.Map;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.model.xml.XmlElement;

/** Checks {@code qos.failover}. It does not change the plan, and the engine reads it by itself. */
final class Failover {
  private static final Map<String, Boolean> VALUES = Map.of("true", true, "false", false);

  private Failover() {}

  static void check(XmlElement xml, Annotated task, boolean bound) {
    if (!task.value(Key.FAILOVER, text -> Spelling.keyword(text, "truth value", VALUES))
        .orElse(false)) {
      return;
    }
    SourceLocation place = task.place().at(Key.FAILOVER.stem());
    if (Annotated.EXTENSIONS.stream()
        .anyMatch(namespace -> "external".equalsIgnoreCase(xml.attribute(namespace, "type")))) {
      place.error(
          "an external task cannot fail over within a call. Remove this: when its worker reports"
              + " a failure, the retry goes to another candidate anyway.");
    } else if (!bound && task.refused().isEmpty()) {
      place.error("this task has no candidates. Add qos.candidate.<id> or qos.service.");
    }
  }
}
