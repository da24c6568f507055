package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Date;
import java.util.List;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.internal.runtime.testkit.Step;

/** Workers that keep their own books, for a task "a" with a topic for each candidate. */
abstract class WorkerFixture extends CallFixture {
  static final Step TASK = Providers.task("a", EXTERNAL);
  static final String WORKER = "worker";
  static final long HOUR = 3_600_000;

  final ExternalTaskService tasks = engine.engine.getExternalTaskService();

  List<LockedExternalTask> fetch(int most, long lock, String... topics) {
    var fetch = tasks.fetchAndLock(most, WORKER).topic(topics[0], lock);
    for (int i = 1; i < topics.length; i++) {
      fetch = fetch.topic(topics[i], lock);
    }
    return fetch.execute();
  }

  /** Calls the task's provider, and reports what came of it. */
  void handle(LockedExternalTask task) {
    try {
      providers.call((String) task.getVariables().get("qosEndpoint"));
      tasks.complete(task.getId(), WORKER);
    } catch (IllegalStateException e) {
      tasks.handleFailure(task.getId(), WORKER, "down", 5, 0);
    }
  }

  /** Works until a fetch comes back empty. */
  void work(String... topics) {
    for (List<LockedExternalTask> got; !(got = fetch(1, HOUR, topics)).isEmpty(); ) {
      got.forEach(this::handle);
    }
  }

  /** Lets time pass on the plugin's clock and on the engine's. */
  void pass(long millis) {
    providers.pass(millis);
    ClockUtil.setCurrentTime(Date.from(ClockUtil.now().toInstant().plusMillis(millis)));
  }

  /** Lets time pass in steps of ten seconds, each with the given work and a background round. */
  void passSteps(int steps, Runnable work) {
    for (int i = 0; i < steps; i++) {
      work.run();
      engine.round();
      pass(10_000);
    }
  }

  /** Has the provider of x fail until it is ejected. */
  void ejectX() {
    providers.down.add("x-url");
    fetch(5, HOUR, "x-url").forEach(this::handle);
    assertThat(ejected()).containsExactly("x");
    providers.called.clear();
  }

  long waitingAt(String topic) {
    return tasks.createExternalTaskQuery().topicName(topic).count();
  }

  int callsTo(String endpoint) {
    return Collections.frequency(providers.called, endpoint);
  }

  List<String> ejected() {
    return engine.qosBind().candidates(definition, "a").stream()
        .filter(CandidateState::ejected)
        .map(CandidateState::id)
        .toList();
  }
}
