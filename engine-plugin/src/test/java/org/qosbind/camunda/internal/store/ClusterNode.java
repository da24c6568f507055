package org.qosbind.camunda.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.delegate.JavaDelegate;
import org.camunda.bpm.engine.impl.cfg.StandaloneProcessEngineConfiguration;
import org.camunda.bpm.engine.impl.jobexecutor.DefaultJobExecutor;
import org.qosbind.camunda.QosBind;
import org.qosbind.camunda.QosBindPlugin;
import org.qosbind.camunda.testkit.Calls;
import org.qosbind.camunda.testkit.TestDatabase;

/** An engine with a job executor in a JVM of its own. It answers each line with a number. */
final class ClusterNode implements AutoCloseable {
  private final Process jvm;
  private final BufferedReader answers;
  private final PrintStream requests;

  ClusterNode(TestDatabase database, String definitionId, Path log) throws IOException {
    jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                ClusterNode.class.getName(),
                database.url,
                definitionId)
            .redirectError(log.toFile())
            .start();
    answers = jvm.inputReader(UTF_8);
    requests = new PrintStream(jvm.getOutputStream(), true, UTF_8);
  }

  void send(String request) {
    requests.println(request);
  }

  double answer() {
    try {
      String line = answers.readLine();
      if (line == null) {
        throw new IOException("The node has ended; see its log.");
      }
      return Double.parseDouble(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  double ask(String request) {
    send(request);
    return answer();
  }

  /** SIGKILL, where there are signals. */
  void kill() throws InterruptedException {
    jvm.destroyForcibly().waitFor(1, TimeUnit.MINUTES);
  }

  @Override
  public void close() throws InterruptedException {
    kill();
  }

  /** Takes the JDBC URL and a definition with the task "a". Ends with its input. */
  public static void main(String[] args) throws IOException {
    // The job executor would keep a failed node alive, and the test waiting for its answer.
    Thread.currentThread().setUncaughtExceptionHandler(ClusterNode::fail);
    Calls calls = new Calls();
    Semaphore toHang = new Semaphore(0);
    JavaDelegate delegate =
        execution -> {
          calls.execute(execution);
          if (toHang.tryAcquire()) {
            Thread.sleep(Long.MAX_VALUE);
          }
        };
    ProcessEngine engine = build(args[0], delegate);
    QosBind qosBind = QosBind.of(engine);
    String id = args[1];
    var in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      String[] words = line.split(" ");
      Object answer =
          switch (words[0]) {
            case "start" -> {
              for (int i = Integer.parseInt(words[1]); i > 0; i--) {
                engine.getRuntimeService().startProcessInstanceById(id);
              }
              yield words[1];
            }
            case "hang" -> {
              toHang.release();
              yield 1;
            }
            case "toHang" -> toHang.availablePermits();
            case "calls" -> calls.counts("a").getOrDefault(words[1], 0L);
            case "share" -> Policies.share(qosBind, id, words[1]);
            case "responseTime" -> {
              qosBind.updateQos(id, "a", words[1], Map.of(words[0], Double.valueOf(words[2])));
              yield words[2];
            }
            default -> throw new IllegalArgumentException(line);
          };
      System.out.println(answer);
    }
    engine.close();
  }

  private static void fail(Thread thread, Throwable failure) {
    failure.printStackTrace();
    System.exit(1);
  }

  private static ProcessEngine build(String url, JavaDelegate calls) {
    QosBindPlugin plugin = new QosBindPlugin();
    plugin.setMeasure(false);
    DefaultJobExecutor jobs = new DefaultJobExecutor();
    jobs.setMaxJobsPerAcquisition(40);
    jobs.setQueueSize(80);
    jobs.setWaitTimeInMillis(100);
    jobs.setMaxWait(500);
    jobs.setBackoffTimeInMillis(20);
    jobs.setMaxBackoff(100);
    jobs.setLockTimeInMillis(10_000);
    var configuration = new StandaloneProcessEngineConfiguration();
    TestDatabase.configure(configuration, url);
    configuration.setDatabaseSchemaUpdate("true");
    configuration.setHistory("none");
    // The default generator fails when two nodes fetch ids at once.
    configuration.setIdGenerator(() -> UUID.randomUUID().toString());
    configuration.setDmnEnabled(false);
    configuration.setCmmnEnabled(false);
    configuration.setEnforceHistoryTimeToLive(false);
    configuration.setBeans(Map.of("calls", calls));
    configuration.setJobExecutor(jobs);
    configuration.setJobExecutorActivate(true);
    configuration.getProcessEnginePlugins().add(plugin);
    return configuration.buildProcessEngine();
  }
}
