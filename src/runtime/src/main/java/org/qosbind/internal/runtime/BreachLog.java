package org.qosbind.internal.runtime;

import java.util.HashSet;
import java.util.Set;
import org.qosbind.internal.runtime.meter.InstanceDocuments;
import org.qosbind.internal.runtime.realised.RealisedSnapshot;
import org.qosbind.internal.runtime.realised.Standing;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs when a definition's instances begin to break a constraint, and when they keep it again. */
final class BreachLog {
  private static final Logger LOG = LoggerFactory.getLogger(BreachLog.class);

  private final String definition;
  private final Set<String> broken = new HashSet<>();
  private long changesSeen;

  BreachLog(String definitionId) {
    definition = Messages.oneLine(definitionId);
  }

  /** For the sync thread. Costs nothing unless there is news. */
  void review(InstanceDocuments instances) {
    long changes = instances.changes();
    if (changes == changesSeen) {
      return;
    }
    changesSeen = changes;
    RealisedSnapshot realised = instances.realised();
    realised
        .breaches()
        .forEach(
            (name, text) -> {
              if (broken.add(name)) {
                LOG.warn("{}: {}", definition, Messages.oneLine(text));
              }
            });
    realised
        .standings()
        .forEach(
            (name, standing) -> {
              if (standing.state() == Standing.State.KEPT && broken.remove(name)) {
                LOG.info(
                    "{}: qos.constraint.{} is kept again.", definition, Messages.oneLine(name));
              }
            });
  }
}
