package org.qosbind.camunda.internal.spring;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.qosbind.internal.runtime.CandidateSnapshot;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.PolicySnapshot;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.policy.PolicyRecord;
import org.springframework.boot.actuate.health.Health;
import org.springframework.boot.actuate.health.HealthIndicator;

/**
 * Never down, since a restart cures no provider. It reads only memory, and shows only ids, states
 * and figures: warnings and exceptions can quote an endpoint or a database's address.
 */
final class HealthDetails implements HealthIndicator {
  static final int MOST_LISTED = 50;

  private static final Comparator<DefinitionSource> NEWEST_FIRST =
      Comparator.comparing(DefinitionSource::key)
          .thenComparing(DefinitionSource::tenant)
          .thenComparingInt(source -> -source.version());

  private final Supplier<Optional<QosRuntime>> runtime;

  HealthDetails(Supplier<Optional<QosRuntime>> runtime) {
    this.runtime = runtime;
  }

  @Override
  public Health health() {
    try {
      return runtime.get().map(HealthDetails::of).orElse(unknown("No engine has the plugin."));
    } catch (RuntimeException e) {
      return unknown(e.getClass().getName());
    }
  }

  private static Health unknown(String reason) {
    return Health.unknown().withDetail("reason", reason).build();
  }

  private static Health of(QosRuntime runtime) {
    Map<String, Integer> policies = new LinkedHashMap<>();
    for (PolicyRecord.Status status : PolicyRecord.Status.values()) {
      policies.put(status.name(), 0);
    }
    List<LoadedDefinition> loaded = new ArrayList<>(runtime.definitions.planned());
    loaded.sort(Comparator.comparing(LoadedDefinition::source, NEWEST_FIRST));
    List<Map<String, Object>> troubled = new ArrayList<>();
    for (LoadedDefinition definition : loaded) {
      PolicySnapshot policy = definition.policy();
      policies.merge(policy.record().status().name(), 1, Integer::sum);
      trouble(definition, policy).ifPresent(troubled::add);
    }
    return Health.up()
        .withDetail("store", runtime.sync.storeState().name())
        .withDetail("policies", policies)
        .withDetail("troubledCount", troubled.size())
        .withDetail("troubled", troubled.stream().limit(MOST_LISTED).toList())
        .build();
  }

  private static Optional<Map<String, Object>> trouble(
      LoadedDefinition definition, PolicySnapshot policy) {
    Map<String, List<String>> ejected = new LinkedHashMap<>();
    for (String task : policy.tasks().keySet()) {
      definition.candidates(task).stream()
          .filter(CandidateSnapshot::ejected)
          .forEach(each -> ejected.computeIfAbsent(task, id -> new ArrayList<>()).add(each.id()));
    }
    List<String> broken =
        policy.record().constraints().stream()
            .filter(constraint -> !constraint.holds())
            .map(PolicyRecord.State::name)
            .toList();
    var breaches = BreachDetails.of(policy.realised());
    if (policy.record().status() == PolicyRecord.Status.OPTIMAL
        && ejected.isEmpty()
        && broken.isEmpty()
        && breaches.isEmpty()) {
      return Optional.empty();
    }
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("process", definition.source().key());
    entry.put("tenant", definition.source().tenant());
    entry.put("version", definition.source().version());
    entry.put("policy", policy.record().status().name());
    entry.put("ejected", ejected);
    entry.put("brokenConstraints", broken);
    entry.put("brokenByInstances", breaches);
    return Optional.of(entry);
  }
}
