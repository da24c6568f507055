package org.qosbind.internal.runtime;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.runtime.definition.DefinitionReader;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.definition.ParsedDefinition;
import org.qosbind.internal.runtime.store.DocumentScope;
import org.qosbind.internal.runtime.support.FaultLog;

/** The definitions that this node has in memory: admits, loads and evicts them. Thread-safe. */
public final class DefinitionRegistry {
  /** Bounds what is kept of evicted definitions, to some megabytes. */
  private static final int EVICTED_CANDIDATES = 20_000;

  private final QosRuntime runtime;
  private final Cache<String, LoadedDefinition> definitions;

  private final Cache<String, RoutingState> evicted =
      Caffeine.newBuilder()
          .maximumWeight(EVICTED_CANDIDATES)
          .<String, RoutingState>weigher((id, state) -> 1 + state.candidates())
          .executor(Runnable::run)
          .recordStats()
          .build();

  /** Loads under way, so that threads which need the same definition read it once. */
  private final Map<String, CompletableFuture<Boolean>> loading = new ConcurrentHashMap<>();

  DefinitionRegistry(QosRuntime runtime) {
    this.runtime = runtime;
    definitions =
        Caffeine.newBuilder()
            .maximumSize(runtime.tuning.cacheSize())
            .executor(Runnable::run)
            .<String, LoadedDefinition>evictionListener(
                (id, definition, cause) -> evict(Objects.requireNonNull(definition)))
            .build();
  }

  private void evict(LoadedDefinition definition) {
    evicted.put(definition.source().id(), RoutingState.of(definition.router()));
    definition.evicted();
  }

  private RoutingState stateOf(DefinitionSource source) {
    RoutingState kept = evicted.asMap().remove(source.id());
    // With the same seed, a definition that loses its state would repeat its first picks for ever.
    return kept != null
        ? kept
        : RoutingState.fresh(runtime.tuning.seed() + evicted.stats().evictionCount(), source);
  }

  public List<LoadedDefinition> loaded() {
    return List.copyOf(definitions.asMap().values());
  }

  /** Those of the loaded ones that have something to plan. */
  public List<LoadedDefinition> planned() {
    return definitions.asMap().values().stream().filter(each -> !each.parsed().isIdle()).toList();
  }

  /** The ids of the definitions that may steer this one. It reads the store. */
  public List<String> callers(String id) {
    Callers stored = new Callers(id);
    FaultLog.TASKS.run(
        "read who steers a process", () -> DocumentScope.load(runtime.store, List.of(stored)));
    Stream<String> here =
        loaded().stream()
            .filter(
                each ->
                    each.parsed().steered().values().stream()
                        .anyMatch(call -> call.definition().id().equals(id)))
            .map(each -> each.source().id());
    return Stream.concat(stored.ids().stream(), here).distinct().toList();
  }

  /**
   * Checks a new deployment on its declared values, and plans all of it or nothing.
   *
   * @return every mistake of every file; empty if the deployment is sound
   */
  public List<String> deploy(List<DefinitionSource> sources) {
    DefinitionReader reader = new DefinitionReader(runtime.catalog.catalog());
    Set<String> mistakes = new LinkedHashSet<>();
    List<ParsedDefinition> sound = new ArrayList<>();
    for (DefinitionSource source : sources) {
      ParsedDefinition parsed = reader.read(source).resolved();
      mistakes.addAll(parsed.mistakes());
      ProcessModel model = parsed.model();
      if (model != null) {
        runtime.plans.whyNone(source, model).ifPresent(mistakes::add);
        sound.add(parsed);
      } else if (parsed.isIdle()) {
        parsed.logWarnings(runtime.tuning.measure(), List.of());
      }
    }
    if (mistakes.isEmpty()) {
      sound.forEach(parsed -> load(parsed.source().id(), () -> parsed));
    }
    return List.copyOf(mistakes);
  }

  /**
   * A deployed definition. If it is not in memory, it is read, and its stored policy serves at
   * once. Only without one is it planned on this thread. Whatever is wrong with it leads to a
   * fallback policy, not to an exception.
   */
  public LoadedDefinition get(String id, Supplier<DefinitionSource> fetch) {
    LoadedDefinition loaded = definitions.getIfPresent(id);
    if (loaded != null) {
      return loaded;
    }
    DefinitionSource source = fetch.get();
    return load(id, () -> new DefinitionReader(runtime.catalog.catalog()).read(source));
  }

  /** Reads and plans outside the cache's lock, which other definitions share. */
  private LoadedDefinition load(String id, Supplier<ParsedDefinition> parse) {
    CompletableFuture<Boolean> own = new CompletableFuture<>();
    for (CompletableFuture<Boolean> other; (other = loading.putIfAbsent(id, own)) != null; ) {
      other.join();
    }
    try {
      LoadedDefinition loaded = definitions.getIfPresent(id);
      if (loaded == null) {
        ParsedDefinition parsed = parse.get();
        loaded = new LoadedDefinition(parsed, stateOf(parsed.source()), runtime);
        definitions.put(id, loaded);
        // The catalog may have changed since it was read, and a stored policy may be out of date.
        runtime.sync.refreshSoon(loaded);
      }
      return loaded;
    } finally {
      loading.remove(id);
      own.complete(true);
    }
  }

  /** For a definition that is deleted, or whose deployment has rolled back. */
  public void forget(String id) {
    evicted.invalidate(id);
    LoadedDefinition gone = definitions.asMap().remove(id);
    if (gone != null) {
      gone.release();
    }
  }
}
