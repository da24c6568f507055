package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.internal.runtime.testkit.Step.input;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.Providers.Way;
import org.qosbind.internal.runtime.testkit.Step;

/** A conditional event that holds fires at each change of a variable, but not at one of ours. */
class ConditionalEventsTest extends CallFixture {
  private static final String ALWAYS =
      "<conditionalEventDefinition><condition>${true}</condition></conditionalEventDefinition>";

  private void deployWatched(Step task) {
    String xml = model().then(task).boundary(ALWAYS, waiting("fired")).xml();
    deploy(xml.replace("attachedToRef", "cancelActivity='false' attachedToRef"));
  }

  private long firings(String instance) {
    return engine.runtime().getActivityInstance(instance).getActivityInstances("fired").length;
  }

  @Test
  void ourVariablesFireNoneWhenTheyAreSentBack() {
    deployWatched(Providers.task("a", EXTERNAL));
    String instance = engine.start(definition);
    LockedExternalTask task = fetchAs("worker", "x-url").get(0);
    long before = firings(instance);

    String execution = task.getExecutionId();
    engine.runtime().setVariables(execution, engine.runtime().getVariables(execution));
    assertThat(firings(instance)).isEqualTo(before);

    engine.runtime().setVariable(execution, "users", 1);
    assertThat(firings(instance)).isEqualTo(before + 1);
  }

  @Test
  void inputsFireNoneWhenTheyFollowAFailover() {
    Step task = Way.DELEGATE_EXPRESSION.task("a").property("qos.failover", "true");
    deployWatched(task.mapping(input("url", "${qosEndpoint}/send")));
    long withoutFailover = firings(engine.start(definition));
    providers.down.add("x-url");

    assertThat(firings(engine.start(definition))).isEqualTo(withoutFailover);
    assertThat(providers.called).containsExactly("x-url", "x-url", "y-url");
  }
}
