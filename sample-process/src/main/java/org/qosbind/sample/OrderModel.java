package org.qosbind.sample;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.camunda.bpm.model.bpmn.Bpmn;
import org.camunda.bpm.model.bpmn.BpmnModelInstance;
import org.camunda.bpm.model.bpmn.instance.Process;
import org.camunda.bpm.model.bpmn.instance.camunda.CamundaProperty;

/** Reads order.bpmn, and holds what the sample knows about its shape. */
final class OrderModel {
  static final String FILE = "order.bpmn";
  private static final String CANDIDATE = "qos.candidate.";

  private OrderModel() {}

  /** The model with each candidate's host replaced by the address of the running provider. */
  static BpmnModelInstance read(Providers providers) {
    BpmnModelInstance model;
    try (InputStream in =
        Objects.requireNonNull(OrderModel.class.getResourceAsStream("/" + FILE))) {
      model = Bpmn.readModelFromStream(in);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + FILE, e);
    }
    for (CamundaProperty candidate : properties(model, CANDIDATE)) {
      String address = providers.named(candidateId(candidate)).address();
      candidate.setCamundaValue(candidate.getCamundaValue().replaceFirst("^http://[^/]+", address));
    }
    return model;
  }

  /**
   * A copy that lists only the given providers, at their present prices. It has no constraint, as
   * the stopwatch is to judge it.
   */
  static BpmnModelInstance boundTo(BpmnModelInstance model, List<Provider> binding) {
    BpmnModelInstance copy = model.clone();
    // Versions of one process would share their candidates' updates.
    copy.getModelElementsByType(Process.class).forEach(p -> p.setId(p.getId() + "Static"));
    properties(copy, "qos.constraint.").forEach(OrderModel::remove);
    for (CamundaProperty candidate : properties(copy, CANDIDATE)) {
      binding.stream()
          .filter(provider -> provider.name().equals(candidateId(candidate)))
          .findFirst()
          .ifPresentOrElse(provider -> reprice(candidate, provider), () -> remove(candidate));
    }
    return copy;
  }

  /**
   * The variables of the n-th order. Every 80 orders hold the model's probabilities exactly, so
   * that luck in the traffic does not blur the comparison with the plan.
   */
  static Map<String, Object> variables(int n) {
    // Of 16 customers, 12 answer the first message, 3 the second and 1 the third.
    int answersAt = n % 16 == 0 ? 3 : n % 4 == 0 ? 2 : 1;
    return Map.of("delivery", n % 5 < 3, "answersAt", answersAt, "sent", 0);
  }

  /** How often an order with those {@link #variables} calls a task, on average. */
  static double callsPerOrder(String task) {
    return switch (task) {
      case "ship" -> 0.6;
      case "notify" -> 1 + 1.0 / 4 + 1.0 / 16;
      default -> 1;
    };
  }

  private static List<CamundaProperty> properties(BpmnModelInstance model, String prefix) {
    return model.getModelElementsByType(CamundaProperty.class).stream()
        .filter(property -> property.getCamundaName().startsWith(prefix))
        .toList();
  }

  private static String candidateId(CamundaProperty candidate) {
    return candidate.getCamundaName().substring(CANDIDATE.length());
  }

  private static void reprice(CamundaProperty candidate, Provider provider) {
    candidate.setCamundaValue(
        candidate.getCamundaValue().replaceFirst(" cost=\\S+", " cost=" + provider.price()));
  }

  private static void remove(CamundaProperty property) {
    property.getParentElement().removeChildElement(property);
  }
}
