package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.camunda.bpm.engine.delegate.DelegateExecution;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.runtime.Job;
import org.junit.jupiter.api.BeforeEach;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Step;

/** Providers that note for whom they worked, for the tests of conditions and groups. */
abstract class RuleFixture extends CallFixture {

  static final String IN_EU = "${region == &quot;EU&quot;}";

  /** A request as its provider sees it. */
  record Request(UUID id, String instance, String task, String provider, Object region) {}

  final Queue<Request> received = new ConcurrentLinkedQueue<>();
  final Queue<Request> served = new ConcurrentLinkedQueue<>();
  volatile Predicate<Request> fails;

  @BeforeEach
  void openBooks() {
    received.clear();
    served.clear();
    fails = request -> false;
    engine.delegate("books", this::serve);
  }

  TestEngine otherNode() {
    return node(providers.engine());
  }

  TestEngine node(TestEngine.Builder builder) {
    TestEngine node = builder.onDatabaseOf(engine).build();
    node.delegate("books", this::serve);
    return node;
  }

  private void serve(DelegateExecution execution) {
    Request request =
        new Request(
            UUID.randomUUID(),
            execution.getProcessInstanceId(),
            execution.getCurrentActivityId(),
            (String) execution.getVariable("qosEndpoint"),
            execution.getVariable("region"));
    providers.pass(1);
    received.add(request);
    if (fails.test(request)) {
      throw new IllegalStateException(request.provider() + " is down");
    }
    served.add(request);
  }

  /** The candidates x, y and z, from the cheapest to the most reputable. */
  static Step task(String id) {
    return Step.service(id)
        .implementation("camunda:delegateExpression='${books}'")
        .candidate("x", "x cost=1 reputation=1")
        .candidate("y", "y cost=2 reputation=3")
        .candidate("z", "z cost=9 reputation=4");
  }

  String startIn(Object region) {
    return engine.runtime().startProcessInstanceById(definition, Map.of("region", region)).getId();
  }

  List<String> providersCalled() {
    return received.stream().map(Request::provider).toList();
  }

  List<LockedExternalTask> fetchAll() {
    return engine
        .engine
        .getExternalTaskService()
        .fetchAndLock(10, "worker")
        .topic("x", 60_000)
        .topic("y", 60_000)
        .topic("z", 60_000)
        .execute();
  }

  /** Runs jobs on 8 threads, each on any of the nodes, for at most 40 rounds. */
  void drain(TestEngine... nodes) {
    for (int round = 0; round < 40; round++) {
      List<Job> jobs =
          engine
              .engine
              .getManagementService()
              .createJobQuery()
              .orderByProcessInstanceId()
              .asc()
              .list();
      onEightThreads(
          jobs.size(),
          i -> {
            var management = nodes[i % nodes.length].engine.getManagementService();
            catchThrowable(() -> management.executeJob(jobs.get(i).getId()));
          });
    }
  }

  static void onEightThreads(int times, IntConsumer work) {
    var threads = Executors.newFixedThreadPool(8);
    try {
      IntStream.range(0, times)
          .mapToObj(i -> CompletableFuture.runAsync(() -> work.accept(i), threads))
          .toList()
          .forEach(CompletableFuture::join);
    } finally {
      threads.shutdown();
    }
  }
}
