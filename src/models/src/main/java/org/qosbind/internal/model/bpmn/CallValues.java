package org.qosbind.internal.model.bpmn;

import java.util.HashMap;
import java.util.Map;
import org.qosbind.internal.problem.Node;
import org.qosbind.internal.problem.Qos;
import org.qosbind.internal.problem.Spread;

/**
 * What one run of a called process that keeps its own policy brings to its caller.
 *
 * @param qos its means, and its {@linkplain Node.Fixed#worst worst cases}
 * @param spread of its time
 * @param thrown how often each event leaves it, on average
 */
public record CallValues(Qos qos, Spread spread, Map<Thrown, Double> thrown) {
  /** An error or an escalation, with its code or "". */
  public record Thrown(String kind, String code) {}

  public CallValues {
    thrown = Map.copyOf(thrown);
  }

  public static CallValues of(Qos means) {
    return new CallValues(means, Spread.NONE, Map.of());
  }

  public static Map<String, CallValues> onlyMeans(Map<String, CallValues> calls) {
    Map<String, CallValues> means = new HashMap<>(calls);
    means.replaceAll((call, values) -> of(values.qos.without(Node.Fixed::isWorst)));
    return means;
  }

  public CallValues withQos(Qos changed) {
    return new CallValues(changed, spread, thrown);
  }

  public Node.Fixed step(String element) {
    return new Node.Fixed(element, qos, spread);
  }
}
