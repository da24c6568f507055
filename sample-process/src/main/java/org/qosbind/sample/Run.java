package org.qosbind.sample;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.qosbind.camunda.ProcessPolicy;

/** A batch of orders: the policy at its end, what the providers billed, and each order's time. */
record Run(ProcessPolicy policy, Map<Provider, Provider.Bill> bills, List<Double> millis) {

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
    return bills.values().stream().mapToDouble(Provider.Bill::amount).sum() / millis.size();
  }

  double meanMillis() {
    return millis.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
  }
}
