package org.qosbind.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.annotation.RateLimit;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.problem.ContractTerms;
import org.qosbind.internal.problem.Problem;

/** The capacities of one process's candidates. Immutable and thread-safe. */
public final class Capacities {
  static final String NO_RATE =
      "a capacity bounds no share until the rate of instances is known. An engine measures it;"
          + " to plan with it before, set qos.arrivalRate.";

  /** Tasks that call the same providers: those of one catalog service, or else a single one. */
  private record Pool(String service, List<String> tasks, Map<String, RateLimit> byCandidate) {}

  private final List<Pool> pools;
  private final Map<String, Pool> byTask;

  /** For the {@code homes}, see {@link CallTree#homes()}. */
  Capacities(
      Map<String, List<CandidateDraft>> candidates,
      Map<String, String> services,
      Map<String, String> homes) {
    Map<List<Object>, Pool> found = new LinkedHashMap<>();
    Map<String, Pool> poolOf = new HashMap<>();
    candidates.forEach(
        (task, drafts) -> {
          Map<String, RateLimit> stated = new LinkedHashMap<>();
          drafts.forEach(draft -> draft.capacity().ifPresent(c -> stated.put(draft.id(), c)));
          if (!stated.isEmpty()) {
            String service = Catalog.key(services.getOrDefault(task, ""));
            Pool pool =
                found.computeIfAbsent(
                    List.of(service, service.isEmpty() ? homes.getOrDefault(task, task) : ""),
                    key -> new Pool(service, new ArrayList<>(), stated));
            // A what-if may lower the capacity for one task, but the provider is the same.
            stated.forEach((id, c) -> pool.byCandidate.merge(id, c, Capacities::lower));
            pool.tasks.add(task);
            poolOf.put(task, pool);
          }
        });
    pools = List.copyOf(found.values());
    byTask = Map.copyOf(poolOf);
  }

  private static RateLimit lower(RateLimit a, RateLimit b) {
    return b.perSecond() < a.perSecond() ? b : a;
  }

  /** Whether this is the warning that no rate is stated, which an engine that measures it drops. */
  public static boolean asksForRate(Finding warning) {
    return warning.message().equals(NO_RATE);
  }

  boolean isEmpty() {
    return pools.isEmpty();
  }

  /** By candidate, for those of the task that have a capacity. */
  public Map<String, RateLimit> of(String task) {
    Pool pool = byTask.get(task);
    return pool == null ? Map.of() : Map.copyOf(pool.byCandidate);
  }

  /** The capacities of the process, given its part (0 to 1) of each service that it shares. */
  List<ContractTerms.Capacity> rules(Map<String, Double> parts) {
    List<ContractTerms.Capacity> rules = new ArrayList<>();
    for (Pool pool : pools) {
      double part = parts.getOrDefault(pool.service, 1.0);
      pool.byCandidate.forEach(
          (id, stated) ->
              rules.add(new ContractTerms.Capacity(pool.tasks, id, part * stated.perSecond())));
    }
    return rules;
  }

  /** The calls per second that the process makes to each service, at its stated rate. */
  private Map<String, Double> demand(Problem problem) {
    Map<String, Double> demand = new HashMap<>();
    Map<String, Double> visits = problem.composition().visits();
    for (Pool pool : pools) {
      double calls = pool.tasks.stream().mapToDouble(task -> visits.getOrDefault(task, 0.0)).sum();
      demand.put(pool.service, calls * problem.goals().rules().arrivalRate());
    }
    demand.remove("");
    demand.values().removeIf(calls -> !(calls > 0 && Double.isFinite(calls)));
    return demand;
  }

  /** Divides each service among the processes of one file, in proportion to their demand. */
  static List<ProcessModel> shared(List<ProcessModel> processes) {
    return processes.stream().map(sharing(processes)).toList();
  }

  /** The same among all processes of these files. */
  public static List<ModelFile> sharedAmong(List<ModelFile> files) {
    UnaryOperator<ProcessModel> part =
        sharing(files.stream().flatMap(file -> file.processes().stream()).toList());
    return files.stream()
        .map(
            f ->
                new ModelFile(
                    f.file(),
                    f.processes().stream().map(part).toList(),
                    f.errors(),
                    f.warnings(),
                    f.plain(),
                    f.sources()))
        .toList();
  }

  /** Processes with one id are versions: they do not compete, and to others the last counts. */
  private static UnaryOperator<ProcessModel> sharing(List<ProcessModel> processes) {
    Map<ProcessModel, Map<String, Double>> demands = new HashMap<>();
    Map<String, Map<String, Double>> byId = new LinkedHashMap<>();
    for (ProcessModel process : processes) {
      if (process.isComposed() && !process.capacities().isEmpty()) {
        Map<String, Double> demand = process.capacities().demand(process.problem());
        demands.put(process, demand);
        byId.put(process.id(), demand);
      }
    }
    Map<String, Double> totals = new HashMap<>();
    byId.values()
        .forEach(
            demand ->
                demand.forEach((service, calls) -> totals.merge(service, calls, Double::sum)));
    return process -> {
      Map<String, Double> counted = byId.getOrDefault(process.id(), Map.of());
      Map<String, Double> parts = new HashMap<>(demands.getOrDefault(process, Map.of()));
      parts.replaceAll(
          (service, calls) ->
              calls
                  / (calls
                      + (totals.getOrDefault(service, 0.0) - counted.getOrDefault(service, 0.0))));
      return parts.isEmpty() ? process : process.withCapacities(process.capacities().rules(parts));
    };
  }
}
