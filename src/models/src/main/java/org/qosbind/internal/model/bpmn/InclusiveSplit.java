package org.qosbind.internal.model.bpmn;

import static org.qosbind.internal.model.graph.Remarks.PROBABILITY;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.qosbind.internal.model.graph.Vertex;
import org.qosbind.internal.model.graph.Vertex.Kind;
import org.qosbind.internal.model.xml.XmlElement;

/** Flows out of one node that are each taken or not, with a default flow for when none is. */
final class InclusiveSplit {
  /** Room for probabilities that users have rounded. */
  private static final double ROUNDING = 0.0015;

  private final GraphBuilder builder;
  private final XmlElement node;
  private final List<XmlElement> flows;
  private final Map<String, Double> stated;
  private final String fallback;

  InclusiveSplit(GraphBuilder builder, XmlElement node, List<XmlElement> flows) {
    this.builder = builder;
    this.node = node;
    this.flows = flows;
    this.stated = builder.notes.probabilities();
    this.fallback = Bpmn.value(node, "default");
  }

  /** Whether all flows have conditions, and what is stated fits conditions that are exclusive. */
  boolean mayBeChoice() {
    double sum = flows.stream().mapToDouble(flow -> stated.getOrDefault(Bpmn.id(flow), 0.0)).sum();
    boolean open = !flows.stream().map(Bpmn::id).allMatch(stated::containsKey);
    return flows.stream().allMatch(flow -> Bpmn.isConditional(flow, node))
        && sum <= 1 + 1e-9
        && (open || sum >= 1 - ROUNDING);
  }

  /**
   * Adds the split behind {@code from}.
   *
   * @param decisions the counts that tell how often the node decides; none if none does
   * @param take connects a vertex to a flow's target
   */
  void connect(Vertex from, List<String> decisions, BiConsumer<Vertex, XmlElement> take) {
    String id = Bpmn.id(node);
    Map<XmlElement, Double> shares = declared();
    XmlElement otherwise = flows.stream().filter(this::isDefault).findFirst().orElse(null);
    double declaredDefault = stated.getOrDefault(fallback, none(shares, 1));
    if (otherwise != null && declaredDefault + most(shares) > 1 + ROUNDING) {
      builder.graph.remarks.error(
          fallback,
          PROBABILITY,
          "a default flow is taken only when no other is, and the others leave less than this");
    }
    shares.replaceAll((flow, p) -> isOptional(flow) ? inForce(flow, p, decisions) : p);
    Vertex before = from;
    double entered = 1;
    if (otherwise != null) {
      double derived = stated.getOrDefault(fallback, none(shares, 1));
      inForce(otherwise, declaredDefault, decisions);
      entered = Math.max(most(shares), 1 - builder.notes.share(fallback, derived));
      Vertex choice = builder.follow(from, id, Kind.CHOICE);
      Vertex unmatched = builder.graph.add(id, Kind.STEP);
      before = builder.graph.add(id, Kind.STEP);
      builder.graph.connect(choice, before, "", entered);
      builder.graph.connect(choice, unmatched, "", 1 - entered);
      take.accept(unmatched, otherwise);
    }
    // If the default flow is certain, route constraints still cover the others, all taken at once.
    double scale = entered;
    shares.replaceAll((flow, p) -> scale > 0 ? p / scale : 1);
    Vertex fork = builder.graph.addInclusiveFork(id, entered, 1 - none(shares, entered));
    builder.graph.connect(before, fork, "");
    shares.forEach(
        (flow, p) -> take.accept(isOptional(flow) ? builder.maybe(fork, id, p) : fork, flow));
  }

  /** The probability of each flow but the default one. */
  private Map<XmlElement, Double> declared() {
    Map<XmlElement, Double> shares = new LinkedHashMap<>();
    List<XmlElement> others = flows.stream().filter(flow -> !isDefault(flow)).toList();
    boolean hasDefault = others.size() < flows.size();
    double all = hasDefault ? 1 - stated.getOrDefault(fallback, 0.0) : 1;
    // Unless a default flow takes what is left, the flows must cover all cases between them.
    double left = hasDefault && !stated.containsKey(fallback) ? 0 : all;
    int open = 0;
    for (XmlElement flow : others) {
      Double known = isOptional(flow) ? stated.get(Bpmn.id(flow)) : Double.valueOf(1);
      open += known == null ? 1 : 0;
      left -= known == null ? 0 : known;
    }
    double guess = Math.max(all / 2, left / Math.max(1, open));
    for (XmlElement flow : others) {
      shares.put(flow, isOptional(flow) ? stated.getOrDefault(Bpmn.id(flow), guess) : 1);
    }
    return shares;
  }

  private double inForce(XmlElement flow, double declared, List<String> decisions) {
    String id = Bpmn.id(flow);
    if (!decisions.isEmpty() && !id.isEmpty()) {
      builder.count(BranchShares.optional(id, id, declared, Passage.instant(decisions)));
    }
    return builder.notes.share(id, declared);
  }

  private boolean isOptional(XmlElement flow) {
    return Bpmn.isConditional(flow, node)
        || (Bpmn.isGateway(node) && stated.containsKey(Bpmn.id(flow)));
  }

  private boolean isDefault(XmlElement flow) {
    return !fallback.isEmpty() && Bpmn.id(flow).equals(fallback);
  }

  private static double none(Map<XmlElement, Double> shares, double scale) {
    return shares.values().stream().mapToDouble(p -> 1 - scale * p).reduce(1, (a, b) -> a * b);
  }

  private static double most(Map<XmlElement, Double> shares) {
    return shares.values().stream().mapToDouble(p -> p).max().orElse(0);
  }
}
