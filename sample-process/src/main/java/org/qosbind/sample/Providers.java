package org.qosbind.sample;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The providers that order.bpmn lists, with their true prices and delays. */
record Providers(List<Provider> all) implements AutoCloseable {

  static Providers start(Time time) {
    return new Providers(
        List.of(
            Provider.start(time, "charge", "swiftpay", 0.30, 60),
            Provider.start(time, "charge", "fairpay", 0.18, 120),
            Provider.start(time, "charge", "thriftpay", 0.12, 240),
            Provider.start(time, "reserve", "stocknow", 0.06, 50),
            Provider.start(time, "reserve", "stockbatch", 0.02, 120),
            Provider.start(time, "ship", "dashship", 0.20, 60),
            Provider.start(time, "ship", "slowship", 0.05, 260),
            Provider.start(time, "notify", "quicksms", 0.04, 40),
            Provider.start(time, "notify", "bulksms", 0.01, 140)));
  }

  Provider named(String name) {
    return all.stream()
        .filter(provider -> provider.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException("Providers.start() has no provider '" + name + "'."));
  }

  List<String> tasks() {
    return all.stream().map(Provider::task).distinct().toList();
  }

  List<Provider> of(String task) {
    return all.stream().filter(provider -> provider.task().equals(task)).toList();
  }

  /** One for each task. */
  List<Provider> fastest() {
    return tasks().stream()
        .map(task -> Collections.min(of(task), Comparator.comparingInt(Provider::delayMillis)))
        .toList();
  }

  /** Every provider's bill for the calls since the last ones. */
  Map<Provider, Provider.Bill> settle() {
    Map<Provider, Provider.Bill> bills = new LinkedHashMap<>();
    all.forEach(provider -> bills.put(provider, provider.settle()));
    return bills;
  }

  @Override
  public void close() {
    all.forEach(Provider::close);
  }
}
