package org.qosbind.camunda.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Date;
import org.camunda.bpm.engine.ExternalTaskService;
import org.camunda.bpm.engine.externaltask.LockedExternalTask;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.testkit.Providers;
import org.qosbind.camunda.testkit.TestDatabase;
import org.qosbind.camunda.testkit.TestEngine;

/** The engine, providers and clock with which a release's database is written and opened. */
final class Scene implements AutoCloseable {
  static final String WORKER = "worker";

  /** A dump's timestamps are local, so a lock must outlast any difference between time zones. */
  private static final long LOCK_MILLIS = 7 * 24 * 3_600_000L;

  /** The stored copy is found by this text. */
  private static final String CATALOG = "target/release-catalog.csv";

  final Providers providers = new Providers();
  final TestEngine engine;
  final QosBind api;
  final ExternalTaskService externalTasks;

  Scene(TestDatabase database, String catalog) throws IOException {
    Files.createDirectories(Path.of(CATALOG).getParent());
    Files.writeString(Path.of(CATALOG), catalog);
    ClockUtil.setCurrentTime(new Date(providers.millis()));
    engine = providers.engine().on(database).plugin(plugin -> plugin.setCatalog(CATALOG)).build();
    api = engine.qosBind();
    externalTasks = engine.engine.getExternalTaskService();
    engine.delegate(
        "calls",
        execution -> {
          engine.calls.execute(execution);
          try {
            providers.execute(execution);
          } catch (IllegalStateException down) {
            // Keeps the lines of today's classes out of a job's stored stack trace.
            down.setStackTrace(new StackTraceElement[0]);
            throw down;
          }
        });
  }

  /** The id of the definition with this key. */
  String id(String process) {
    var definitions = engine.engine.getRepositoryService().createProcessDefinitionQuery();
    return definitions.processDefinitionKey(process).singleResult().getId();
  }

  /** Lets an instance go on from where it waits. */
  void signal(String instance) {
    var executions = engine.runtime().createExecutionQuery().processInstanceId(instance);
    engine.runtime().signal(executions.activityId("wait").singleResult().getId());
  }

  void runJobsOf(String instance) {
    var management = engine.engine.getManagementService();
    for (var job : management.createJobQuery().processInstanceId(instance).list()) {
      management.executeJob(job.getId());
    }
  }

  /** Locks the instance's external task, on whichever topic it waits. */
  LockedExternalTask fetch(String businessKey) {
    var task = externalTasks.createExternalTaskQuery().processInstanceId(instance(businessKey));
    return externalTasks
        .fetchAndLock(1, WORKER)
        .topic(task.singleResult().getTopicName(), LOCK_MILLIS)
        .businessKey(businessKey)
        .execute()
        .get(0);
  }

  String instance(String businessKey) {
    var instances = engine.runtime().createProcessInstanceQuery();
    return instances.processInstanceBusinessKey(businessKey).singleResult().getId();
  }

  @Override
  public void close() {
    engine.close();
    ClockUtil.reset();
  }
}
