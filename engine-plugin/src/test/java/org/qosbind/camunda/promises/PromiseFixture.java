package org.qosbind.camunda.promises;

import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.qosbind.camunda.Realised;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** What the tests of promises share: a world, and models for it. */
abstract class PromiseFixture {
  World world = new World(1, 1);

  @AfterEach
  void close() {
    world.close();
  }

  static Model leastCost(String constraint) {
    Model model = Model.process("p").property("qos.weight.cost", "1");
    return constraint.isEmpty() ? model : model.property("qos.constraint.c", constraint);
  }

  /** A task with "fast" (50 ms, cost 3) and "cheap" (150 ms, cost 1), which are as declared. */
  Step fastOrCheap(String id) {
    world.services.put("fast-url", Service.of(3, 50));
    world.services.put("cheap-url", Service.of(1, 150));
    return Step.fastOrCheap(id).implementation(World.DELEGATE);
  }

  /** A task whose candidates "a" and "b" declare their price and their time, and no failures. */
  Step task(Service a, Service b) {
    world.services.put("a-url", a);
    world.services.put("b-url", b);
    return Step.service("task")
        .implementation(World.DELEGATE)
        .candidate("a", "a-url cost=%s responseTime=%sms".formatted(a.price(), a.millis()))
        .candidate("b", "b-url cost=%s responseTime=%sms".formatted(b.price(), b.millis()));
  }

  Step unbound(String id, double millis) {
    world.services.put(id, Service.of(0, millis));
    return Step.service(id).implementation(World.DELEGATE);
  }

  String run(Model model, int instances) {
    String definition = world.deploy(model.xml());
    world.run(definition, instances);
    return definition;
  }

  static Map<String, Double> parts(Realised realised) {
    Map<String, Double> parts = new HashMap<>();
    realised
        .parts()
        .forEach(part -> parts.put((part.kind() + " " + part.element()).strip(), part.value()));
    return parts;
  }
}
