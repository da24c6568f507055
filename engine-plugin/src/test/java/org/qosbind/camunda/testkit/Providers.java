package org.qosbind.camunda.testkit;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.impl.bpmn.behavior.AbstractBpmnActivityBehavior;
import org.camunda.bpm.engine.impl.pvm.delegate.ActivityExecution;
import org.camunda.connect.plugin.impl.ConnectProcessEnginePlugin;
import org.qosbind.internal.runtime.testkit.Step;

/**
 * Providers that keep their own books, each named by its endpoint, and the clock that they take
 * their time on. Models reach them as the bean {@code providers}.
 */
public final class Providers extends Clock implements JavaDelegate {
  /** For delegates and connectors that the engine creates. */
  static volatile Providers current;

  public final Set<String> down = ConcurrentHashMap.newKeySet();
  public final Queue<String> called = new ConcurrentLinkedQueue<>();
  public final Queue<String> failed = new ConcurrentLinkedQueue<>();
  public volatile Runnable duringCall = () -> {};
  private final AtomicLong now = new AtomicLong(1_700_000_000_000L);

  /** A bound task's ways to make its call on the engine's thread. */
  public enum Way {
    CLASS("camunda:class='" + Delegate.class.getName() + "'"),
    BEHAVIOR("camunda:class='" + Behavior.class.getName() + "'"),
    DELEGATE_EXPRESSION("camunda:delegateExpression='${providers}'"),
    EXPRESSION("camunda:expression='${providers.call(qosEndpoint)}'"),
    CONNECTOR("");

    private final String attribute;

    Way(String attribute) {
      this.attribute = attribute;
    }

    public Step task(String id) {
      Step task = Providers.task(id, attribute);
      return this != CONNECTOR
          ? task
          : task.extension(
              "<camunda:connector><camunda:inputOutput>"
                  + Step.input("call", "${qosEndpoint}")
                  + "</camunda:inputOutput><camunda:connectorId>echo</camunda:connectorId>"
                  + "</camunda:connector>");
    }
  }

  /** Calls the chosen provider. */
  public static class Delegate implements JavaDelegate {
    @Override
    public void execute(DelegateExecution execution) {
      current.execute(execution);
    }
  }

  /** Calls the chosen provider, and leaves the task by itself. */
  public static class Behavior extends AbstractBpmnActivityBehavior {
    @Override
    public void execute(ActivityExecution execution) {
      current.execute(execution);
      leave(execution);
    }
  }

  /** A task with the candidates "x" and "y", of which the policy wants only "x". */
  public static Step task(String id, String implementation) {
    return Step.service(id)
        .implementation(implementation)
        .candidate("x", "x-url cost=1")
        .candidate("y", "y-url cost=2");
  }

  /** An engine that knows these providers, runs on their clock, and does not explore. */
  public TestEngine.Builder engine() {
    current = this;
    return TestEngine.builder()
        .plugin(plugin -> plugin.setClock(this))
        .plugin(plugin -> plugin.setMeasure(true))
        .plugin(plugin -> plugin.setExplorationShare(0))
        .configure(c -> c.getBeans().put("providers", this))
        .configure(c -> c.getProcessEnginePlugins().add(new ConnectProcessEnginePlugin()));
  }

  @Override
  public void execute(DelegateExecution execution) {
    call((String) execution.getVariable("qosEndpoint"));
  }

  public void call(String endpoint) {
    called.add(endpoint);
    if (down.contains(endpoint)) {
      failed.add(endpoint);
      throw new IllegalStateException(endpoint + " is down");
    }
    duringCall.run();
  }

  /** For expressions, which cannot read a field. */
  public int count() {
    return called.size();
  }

  public void pass(long millis) {
    now.addAndGet(millis);
  }

  public void reset() {
    current = this;
    down.clear();
    called.clear();
    failed.clear();
    duringCall = () -> {};
  }

  @Override
  public Instant instant() {
    return Instant.ofEpochMilli(now.get());
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    return this;
  }
}
