package org.qosbind.camunda.internal.choice;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.camunda.bpm.engine.impl.interceptor.CommandInterceptor;
import org.camunda.bpm.engine.impl.jobexecutor.FailedJobListener;
import org.camunda.bpm.engine.impl.jobexecutor.JobFailureCollector;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.JobEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ListCodec;
import org.qosbind.camunda.internal.access.PrivateField;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Remembers which candidates failed in a job's earlier runs, as the last lines of the job's stored
 * stack trace. That is written although the run rolls back, reaches every node, exists for jobs
 * without an instance, and goes with the job, with or without the plugin.
 */
public final class JobRetries extends CommandInterceptor {
  private static final String HEADING = "\nCandidates that failed, by task (qosbind):\n";

  private static final PrivateField COLLECTOR =
      PrivateField.field(FailedJobListener.class, "jobFailureCollector");

  /** Each run loads its own entity, and weak keys compare by identity. */
  private final Cache<JobEntity, Run> runs =
      Caffeine.newBuilder().weakKeys().executor(Runnable::run).build();

  /** Failed candidates by task, oldest first: before this run, and including it. */
  private record Run(Map<String, List<String>> before, Map<String, List<String>> now) {}

  /** The candidates that failed at the execution's task in earlier runs of the current job. */
  List<String> failedAt(ExecutionEntity execution) {
    JobEntity job = Context.getCommandContext().getCurrentJob();
    return job == null || job.getExceptionByteArrayId() == null
        ? List.of()
        : run(job).before().getOrDefault(task(execution), List.of());
  }

  public void failed(ExecutionEntity execution, String candidateId) {
    JobEntity job = Context.getCommandContext().getCurrentJob();
    if (job != null) {
      Map<String, List<String>> failed = run(job).now();
      String task = task(execution);
      failed.put(task, ListCodec.append(failed.getOrDefault(task, List.of()), candidateId));
    }
  }

  @Override
  public <T> T execute(Command<T> command) {
    if (!(command instanceof FailedJobListener)) {
      return next.execute(command);
    }
    JobFailureCollector failure = (JobFailureCollector) COLLECTOR.get(command);
    // Read first, since the engine replaces the stack trace.
    Map<String, List<String>> failed =
        FaultLog.TASKS.get("read a job's failed calls", () -> known(failure));
    T result = next.execute(command);
    if (failed != null && !failed.isEmpty()) {
      FaultLog.TASKS.run("note a job's failed calls", () -> write(failure, failed));
    }
    return result;
  }

  private Map<String, List<String>> known(JobFailureCollector failure) {
    Run run = failure.getJob() == null ? null : runs.getIfPresent(failure.getJob());
    if (run != null) {
      return run.now();
    }
    JobEntity job = stored(failure);
    return job == null ? Map.of() : read(job);
  }

  private static void write(JobFailureCollector failure, Map<String, List<String>> failed) {
    JobEntity job = stored(failure);
    if (job == null || isTakenOver(job, failure)) {
      return;
    }
    String trace = Objects.requireNonNullElse(job.getExceptionStacktrace(), "");
    StringBuilder text = new StringBuilder(trace).append(HEADING);
    failed.forEach((task, ids) -> text.append(task + " " + ListCodec.join(ids) + "\n"));
    job.setExceptionStacktrace(text.toString());
  }

  @SuppressWarnings({
    "JavaUtilDate",
    "UndefinedEquals"
  }) // The very comparison that the engine makes.
  private static boolean isTakenOver(JobEntity job, JobFailureCollector failure) {
    Date lock = job.getLockExpirationTime();
    return lock != null && !lock.equals(failure.getJob().getLockExpirationTime());
  }

  /** The job as it is stored, if it still is. */
  public static @Nullable JobEntity failedJob(FailedJobListener listener) {
    return stored((JobFailureCollector) COLLECTOR.get(listener));
  }

  private static @Nullable JobEntity stored(JobFailureCollector failure) {
    return Context.getCommandContext().getJobManager().findJobById(failure.getJobId());
  }

  private Run run(JobEntity job) {
    Run run = runs.getIfPresent(job);
    if (run == null) {
      Map<String, List<String>> before = read(job);
      run = new Run(before, new LinkedHashMap<>(before));
      runs.put(job, run);
    }
    return run;
  }

  private static Map<String, List<String>> read(JobEntity job) {
    String trace = Objects.requireNonNullElse(job.getExceptionStacktrace(), "");
    int start = trace.lastIndexOf(HEADING);
    Map<String, List<String>> failed = new LinkedHashMap<>();
    if (start >= 0) {
      trace
          .substring(start + HEADING.length())
          .lines()
          .map(line -> line.split(" ", -1))
          .filter(parts -> parts.length == 2)
          .forEach(parts -> failed.put(parts[0], ListCodec.split(parts[1])));
    }
    return failed;
  }

  /** One job can run tasks of several processes, and can be migrated between its runs. */
  private static String task(ExecutionEntity execution) {
    return execution.getProcessDefinition().getKey() + "/" + execution.getActivityId();
  }
}
