package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.service;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.util.List;
import java.util.stream.Stream;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.migration.MigratingProcessInstanceValidationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Instances that wait at a bound task while the plugin or their version changes. */
class WaitingInstancesTest extends CallFixture {
  @AutoClose private final TestEngine plain = plainEngine();

  enum Wait {
    EXTERNAL("camunda:type='external' camunda:topic='work'"),
    BEFORE("camunda:delegateExpression='${calls}' " + ASYNC),
    AFTER("camunda:delegateExpression='${calls}' camunda:asyncAfter='true'"),
    SIGNALLED("camunda:class='" + VariablesTest.Waits.class.getName() + "'");

    private final String implementation;

    Wait(String implementation) {
      this.implementation = implementation;
    }

    Model model(boolean annotated, boolean mapped) {
      Step task =
          annotated
              ? Providers.task("a", implementation)
              : service("a").implementation(implementation);
      return process("p").then(mapped ? task.mapping(input("i", "1")) : task).then(waiting("w"));
    }
  }

  private TestEngine plainEngine() {
    return TestEngine.builder().withoutPlugin().onDatabaseOf(engine).build();
  }

  private void finish(TestEngine node, Wait wait, String instance) {
    var executions = node.runtime().createExecutionQuery().processInstanceId(instance);
    switch (wait) {
      case EXTERNAL -> {
        ExternalTaskService tasks = node.engine.getExternalTaskService();
        String id = tasks.fetchAndLock(1, "w").topic("work", 60_000).execute().get(0).getId();
        tasks.handleFailure(id, "w", "down", 1, 0);
        assertThat(tasks.fetchAndLock(1, "w").topic("work", 60_000).execute()).hasSize(1);
        tasks.complete(id, "w");
      }
      case SIGNALLED -> node.runtime().signal(executions.activityId("a").singleResult().getId());
      default -> node.runJobs();
    }
    assertThat(node.runtime().getActiveActivityIds(instance)).containsExactly("w");
    assertThat(variables()).noneMatch(name -> name.startsWith("qos"));
  }

  @ParameterizedTest
  @EnumSource
  void theySurviveAddingAndRemovingThePlugin(Wait wait) {
    for (boolean mapped : List.of(false, true)) {
      String id = plain.deploy(wait.model(true, mapped));
      finish(engine, wait, plain.start(id));
      finish(plain, wait, engine.start(id));
    }
  }

  @ParameterizedTest
  @EnumSource(names = "SIGNALLED", mode = EnumSource.Mode.EXCLUDE)
  void theyMigrateBetweenVersionsWithAndWithoutAnnotations(Wait wait) {
    for (boolean mapped : List.of(false, true)) {
      List<String> versions =
          Stream.of(false, true, true).map(a -> engine.deploy(wait.model(a, mapped))).toList();
      for (String from : versions) {
        for (String to : versions) {
          String instance = engine.start(from);
          migrate(engine, instance, from, to);
          finish(engine, wait, instance);
        }
      }
    }
  }

  @Test
  void theEngineMigratesNoSignalledDelegateWithOrWithoutThePlugin() {
    String from = engine.deploy(Wait.SIGNALLED.model(true, false));
    String to = engine.deploy(Wait.SIGNALLED.model(false, false));
    String instance = engine.start(from);
    for (TestEngine node : List.of(plain, engine)) {
      assertThatThrownBy(() -> migrate(node, instance, from, to))
          .isInstanceOf(MigratingProcessInstanceValidationException.class);
    }
    finish(engine, Wait.SIGNALLED, instance);
  }

  @Test
  void boundTasksOfDifferentKindsStillCannotBeMapped() {
    String from = engine.deploy(process("p").then(Providers.Way.CLASS.task("a").attribute(ASYNC)));
    String to = engine.deploy(Wait.BEFORE.model(true, false));

    assertThatThrownBy(
            () -> engine.runtime().createMigrationPlan(from, to).mapActivities("a", "a").build())
        .hasMessageContaining("ClassDelegateActivityBehavior is not compatible");
  }

  private static void migrate(TestEngine node, String instance, String from, String to) {
    var plan = node.runtime().createMigrationPlan(from, to).mapEqualActivities().build();
    node.runtime().newMigration(plan).processInstanceIds(instance).execute();
  }
}
