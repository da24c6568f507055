package org.qosbind.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.qosbind.internal.model.bpmn.TimedFlowTest;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;

class CorpusTest {
  @TestFactory
  Stream<DynamicTest> everyRealModelGetsAPolicy() {
    List<Path> files = Corpus.files(".bpmn");
    assumeFalse(files.isEmpty(), "There is no folder of real models");
    return files.stream().map(file -> dynamicTest(file.toString(), () -> assertPlans(file)));
  }

  private static void assertPlans(Path file) {
    ModelFile model = OrderModel.readAsModel(file.toString(), Corpus.annotated(file));
    assertThat(model.errors()).isEmpty();
    assertThat(model.processes()).isNotEmpty();
    for (ProcessModel process : model.processes()) {
      assertThat(process.errors()).isEmpty();
      if (!process.boundTasks().isEmpty()) {
        TimedFlowTest.assertSameVisitsWhenMeasured(process);
        assertThat(Planner.plan(process.problem()))
            .as(file.toString())
            .isInstanceOfSatisfying(
                Plan.Solved.class,
                plan -> {
                  assertThat(plan.visits()).containsOnlyKeys(process.boundTasks());
                  assertThat(plan.expected().values()).allMatch(Double::isFinite);
                });
      }
    }
  }
}
