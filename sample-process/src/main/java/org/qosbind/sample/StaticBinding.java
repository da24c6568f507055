package org.qosbind.sample;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.qosbind.camunda.ProcessPolicy;

/** The baseline: one fixed provider for each task, the best that a team could wire in by hand. */
final class StaticBinding {
  private StaticBinding() {}

  /**
   * Deploys a copy of the model for every binding, and returns the definition of the cheapest one
   * whose planned mean response time is within the limit.
   */
  static String best(Shop shop, BpmnModelInstance model, Providers providers, double limitMillis) {
    return bindings(providers).stream()
        .map(binding -> shop.policy(shop.deploy(OrderModel.boundTo(model, binding))))
        .filter(policy -> planned(policy, OrderModel.RESPONSE_TIME) <= limitMillis)
        .min(Comparator.comparingDouble(policy -> planned(policy, OrderModel.COST)))
        .orElseThrow(
            () -> new IllegalStateException("No static binding meets " + limitMillis + " ms."))
        .processDefinitionId();
  }

  private static double planned(ProcessPolicy policy, String attribute) {
    return Objects.requireNonNull(policy.expected().get(attribute));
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
