package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import org.camunda.bpm.engine.delegate.BpmnError;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.Providers.Way;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** A task's variables while a job waits to go on behind it. */
class AsyncAfterTest extends CallFixture {
  private static final Step TASK =
      Way.DELEGATE_EXPRESSION.task("a").attribute("camunda:asyncAfter='true'");

  @Test
  void theEndpointEndsWithItsTaskThoughAMigrationKeepsTheTasksScope() {
    providers.duringCall =
        () -> {
          throw new BpmnError("uncaught");
        };
    Model model = model().then(TASK.mapping(input("users", "1"))).then(waiting("next"));
    String instance = start(model);
    var plan =
        engine
            .runtime()
            .createMigrationPlan(definition, engine.deploy(model))
            .mapEqualActivities()
            .build();

    engine.runtime().newMigration(plan).processInstanceIds(instance).execute();
    engine.runJobs();

    assertThat(variables()).containsExactly("users");
  }

  @Test
  void aWorkerThatSendsBackTheEndpointAfterAnUncaughtErrorLeavesNoCopy() {
    Step external = Providers.task("a", EXTERNAL).attribute("camunda:asyncAfter='true'");
    String instance = start(model().then(external).then(waiting("next")));
    LockedExternalTask task = fetchAs("worker", "x-url").get(0);
    var tasks = engine.engine.getExternalTaskService();

    tasks.handleBpmnError(task.getId(), "worker", "uncaught");
    tasks.handleFailure(task.getId(), "worker", "down", null, 1, 0, task.getVariables(), null);

    assertThat(engine.runtime().getVariables(instance)).isEmpty();
  }
}
