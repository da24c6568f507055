package org.qosbind.sample;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.qosbind.camunda.ProcessPolicy;

/** A batch of orders: the policy that it ran under, what the providers billed, and its timings. */
record Run(ProcessPolicy policy, Map<Provider, Provider.Bill> bills, List<Timing> orders) {

  /** One order's critical path by each {@link Stopwatch}, and its whole time in the engine. */
  record Timing(double providerMillis, double roundTripMillis, double wallClockMillis) {}

  double planned(String attribute) {
    return Objects.requireNonNull(policy.expected().get(attribute));
  }

  double plannedShare(Provider provider) {
    return policy.shares(provider.task()).getOrDefault(provider.name(), 0.0);
  }

  long calls(Provider provider) {
    return Objects.requireNonNull(bills.get(provider)).calls();
  }

  long calls(String task) {
    return bills.keySet().stream().filter(p -> p.task().equals(task)).mapToLong(this::calls).sum();
  }

  double share(Provider provider) {
    return (double) calls(provider) / calls(provider.task());
  }

  double meanCost() {
    return bills.values().stream().mapToDouble(Provider.Bill::amount).sum() / orders.size();
  }

  double mean(ToDoubleFunction<Timing> millis) {
    return orders.stream().mapToDouble(millis).average().orElseThrow();
  }
}
