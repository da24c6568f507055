package org.qosbind.camunda.internal.runtime;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.qosbind.internal.model.Catalog;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;

/** One engine's definitions on this node: admits, loads and evicts them. Thread-safe. */
public final class Binder {
  /** Bounds the cache of solved problems by their size, which varies by orders of magnitude. */
  private static final int PLANNED_PARTS = 500_000;

  private final Catalog catalog;
  private final long seed;
  private final Function<Problem, Plan> planner;
  private final QosUpdates updates = new QosUpdates();
  private final Cache<String, LoadedDefinition> definitions;
  private final Cache<Problem, Plan> plans;

  public Binder(Catalog catalog, long seed, int cacheSize) {
    this(catalog, seed, cacheSize, Planner::plan);
  }

  Binder(Catalog catalog, long seed, int cacheSize, Function<Problem, Plan> planner) {
    this.catalog = catalog;
    this.seed = seed;
    this.planner = planner;
    // Upkeep runs on the caller's thread, so no pool keeps an application's classes alive.
    this.definitions = Caffeine.newBuilder().maximumSize(cacheSize).executor(Runnable::run).build();
    this.plans =
        Caffeine.newBuilder()
            .maximumWeight(PLANNED_PARTS)
            .weigher((Problem problem, Plan plan) -> size(problem))
            .executor(Runnable::run)
            .build();
  }

  /**
   * Checks a new deployment on its declared values, and loads all of it or nothing.
   *
   * @return every mistake of every file; empty if the deployment is sound
   */
  public List<String> deploy(List<DefinitionSource> sources) {
    DefinitionReader reader = new DefinitionReader(catalog);
    Set<String> mistakes = new LinkedHashSet<>();
    Map<DefinitionSource, ProcessModel> models = new LinkedHashMap<>();
    for (DefinitionSource source : sources) {
      DefinitionReader.Result result = reader.read(source);
      mistakes.addAll(result.mistakes());
      ProcessModel model = result.model();
      if (model != null) {
        whyNoPolicy(source, model).ifPresent(mistakes::add);
        models.put(source, model);
      }
    }
    if (mistakes.isEmpty()) {
      models.forEach((source, model) -> load(source, () -> planning(source, model)));
    }
    return List.copyOf(mistakes);
  }

  private Optional<String> whyNoPolicy(DefinitionSource source, ProcessModel model) {
    try {
      return plan(model.problem()) instanceof Plan.Infeasible infeasible
          ? Optional.of(model.explain(infeasible).toString())
          : Optional.empty();
    } catch (RuntimeException e) {
      return Optional.of(source.place() + ": planning failed: " + e);
    }
  }

  /**
   * A deployed definition. If it is not in memory, it is read and planned first; whatever is wrong
   * with it then leads to a fallback policy, not to an exception.
   */
  public LoadedDefinition definition(String id, Supplier<DefinitionSource> fetch) {
    LoadedDefinition loaded = definitions.getIfPresent(id);
    if (loaded != null) {
      return loaded;
    }
    // Fetched outside the cache's lock, since it waits for the database.
    DefinitionSource source = fetch.get();
    return load(source, () -> reread(source));
  }

  /** Keeps a candidate's new values, and re-plans every loaded definition that shares it. */
  public void update(
      LoadedDefinition definition, String taskId, String candidateId, Map<String, Double> values) {
    definition.source().update(taskId, candidateId, values);
    // It may have been evicted since the caller got it.
    definition.refresh();
    definitions.asMap().values().forEach(LoadedDefinition::refresh);
  }

  public void forget(String id) {
    definitions.invalidate(id);
  }

  private LoadedDefinition load(DefinitionSource source, Supplier<PolicySource> open) {
    LoadedDefinition loaded =
        definitions.get(
            source.id(),
            id -> {
              PolicySource policies = open.get();
              return new LoadedDefinition(
                  policies, policies.first(), seed + source.key().hashCode());
            });
    // An update that came during the load did not find this definition in the cache.
    loaded.refresh();
    return loaded;
  }

  private PolicySource reread(DefinitionSource source) {
    DefinitionReader.Result result = new DefinitionReader(catalog).read(source);
    ProcessModel model = result.model();
    if (model != null) {
      return planning(source, model);
    }
    Map<String, List<Candidate>> salvaged = new LinkedHashMap<>();
    source.tasks().forEach((task, notes) -> salvaged.put(task, notes.salvage(catalog)));
    return new PolicySource.Unplannable(source.id(), salvaged, result.mistakes());
  }

  private PolicySource planning(DefinitionSource source, ProcessModel model) {
    return new ModelPlanning(source, model, updates, this::plan);
  }

  /** Versions and tenants of a process mostly pose the same problem, which is solved once. */
  private Plan plan(Problem problem) {
    return plans.get(problem, planner);
  }

  /** The 100 stands for what even the smallest problem and its plan hold. */
  private static int size(Problem problem) {
    int candidates = problem.tasks().stream().mapToInt(task -> task.candidates().size()).sum();
    return 100 + candidates + problem.composition().nodes().size();
  }
}
