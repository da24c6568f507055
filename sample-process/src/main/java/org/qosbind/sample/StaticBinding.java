package org.qosbind.sample;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;

/** The baseline: one fixed provider for each task, the best that a team could wire in by hand. */
final class StaticBinding {
  /** The plugin calls a mean kept up to 2% beyond its limit, so the baseline may use that too. */
  private static final double TOLERANCE = 1.02;

  /** On a machine that is too busy, no binding keeps the limit. */
  private static final int MOST_TRIES = 3;

  /** Runs the orders on a definition. */
  interface Trial {
    Run run(String definitionId) throws InterruptedException, ExecutionException;
  }

  private StaticBinding() {}

  /**
   * Tries bindings, the cheapest first, until one keeps the limit by the stopwatch. One whose
   * providers' delays alone exceed it needs no try.
   *
   * @return that one's run, or else the last one's
   */
  static Run best(
      Shop shop, BpmnModelInstance model, Providers providers, double limitMillis, Trial trial)
      throws InterruptedException, ExecutionException {
    List<List<Provider>> hopeful =
        bindings(providers).stream()
            .filter(binding -> perOrder(binding, Provider::delayMillis) <= TOLERANCE * limitMillis)
            .sorted(Comparator.comparingDouble(binding -> perOrder(binding, Provider::price)))
            .limit(MOST_TRIES)
            .toList();
    Run run = null;
    for (List<Provider> binding : hopeful) {
      run = trial.run(shop.deploy(OrderModel.boundTo(model, binding)));
      if (keeps(run, limitMillis)) {
        break;
      }
    }
    if (run == null) {
      throw new IllegalStateException("No static binding meets " + limitMillis + " ms.");
    }
    return run;
  }

  static boolean keeps(Run run, double limitMillis) {
    return run.meanMillis() <= TOLERANCE * limitMillis;
  }

  /** Times add up like prices, since the engine runs synchronous branches one after the other. */
  private static double perOrder(List<Provider> binding, ToDoubleFunction<Provider> perCall) {
    return binding.stream()
        .mapToDouble(each -> OrderModel.callsPerOrder(each.task()) * perCall.applyAsDouble(each))
        .sum();
  }

  private static List<List<Provider>> bindings(Providers providers) {
    List<List<Provider>> bindings = List.of(List.of());
    for (String task : providers.tasks()) {
      bindings =
          bindings.stream()
              .flatMap(binding -> providers.of(task).stream().map(next -> with(binding, next)))
              .toList();
    }
    return bindings;
  }

  private static List<Provider> with(List<Provider> binding, Provider next) {
    return Stream.concat(binding.stream(), Stream.of(next)).toList();
  }
}
