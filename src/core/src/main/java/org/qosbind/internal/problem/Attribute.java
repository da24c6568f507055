package org.qosbind.internal.problem;

import java.util.List;
import java.util.OptionalDouble;

/** A quality of a service, and of a process that calls it. */
public record Attribute(String name, Aggregation aggregation, boolean higherIsBetter) {
  public static final Attribute COST = new Attribute("cost", Aggregation.SUM, false);
  public static final Attribute RESPONSE_TIME =
      new Attribute("responseTime", Aggregation.CRITICAL_PATH, false);
  public static final Attribute AVAILABILITY =
      new Attribute("availability", Aggregation.PRODUCT, true);
  public static final Attribute RELIABILITY =
      new Attribute("reliability", Aggregation.PRODUCT, true);
  public static final Attribute THROUGHPUT = new Attribute("throughput", Aggregation.MIN, true);
  public static final Attribute REPUTATION = new Attribute("reputation", Aggregation.AVERAGE, true);

  public static final List<Attribute> BUILT_IN =
      List.of(COST, RESPONSE_TIME, AVAILABILITY, RELIABILITY, THROUGHPUT, REPUTATION);

  /** Whether the engine can observe this attribute, so that a candidate may leave it out. */
  public boolean measurable() {
    return equals(RESPONSE_TIME) || equals(AVAILABILITY);
  }

  /** The linear value of a part that is a fixed step with one. Averages count only bound tasks. */
  public OptionalDouble fixedValue(Node part) {
    return part instanceof Node.Fixed step
            && step.qos().has(name)
            && aggregation != Aggregation.AVERAGE
        ? OptionalDouble.of(aggregation.linear(step.qos().get(name)))
        : OptionalDouble.empty();
  }
}
