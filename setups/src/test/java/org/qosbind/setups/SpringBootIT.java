package org.qosbind.setups;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import org.camunda.bpm.client.ExternalTaskClient;
import org.camunda.bpm.client.task.ExternalTask;
import org.camunda.bpm.client.task.ExternalTaskHandler;
import org.camunda.bpm.client.topic.TopicSubscription;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** An application with the REST starter. The build runs this on Camunda and on Operaton. */
class SpringBootIT extends RestScenario {
  private ConfigurableApplicationContext application;
  private RestEngine engine;

  /** Names no class of the plugin. */
  @EnableAutoConfiguration
  static class Application {
    @Bean
    Shop shop() {
      return new Shop();
    }

    static ConfigurableApplicationContext run() {
      return SpringApplication.run(
          Application.class,
          "--server.address=127.0.0.1",
          "--server.port=0",
          "--spring.main.banner-mode=off",
          "--logging.level.root=warn",
          "--camunda.bpm.job-execution.enabled=false",
          "--operaton.bpm.job-execution.enabled=false",
          "--qosbind.measure=false");
    }
  }

  @Override
  RestEngine engine() {
    return engine;
  }

  @BeforeAll
  void startAndDeploy() {
    application = Application.run();
    var environment = application.getEnvironment();
    engine = new RestEngine(environment.getRequiredProperty("local.server.port", Integer.class));
    Models.SCENARIO.values().forEach(engine::deploy);
  }

  @AfterAll
  void stop() {
    application.close();
  }

  @Test
  void aRerouteWakesTheLongPollOfTheOfficialClient() throws Exception {
    engine.deploy(Models.external("poll"));
    String instance = engine.start("poll", "EU");
    String id = engine.fetch("poll-a").get(0).id();
    ExternalTaskClient standby =
        ExternalTaskClient.create()
            .baseUrl(engine.url())
            .asyncResponseTimeout(Duration.ofMinutes(1).toMillis())
            .disableAutoFetching()
            .build();
    var subscription = new CompletableFuture<TopicSubscription>();
    var rerouted = new CompletableFuture<ExternalTask>();
    ExternalTaskHandler once =
        (task, service) -> {
          // The client's stop would wait for a second poll to end.
          subscription.join().close();
          service.complete(task);
          rerouted.complete(task);
        };
    subscription.complete(standby.subscribe("poll-b").handler(once).open());
    standby.start();
    try {
      await().atMost(Duration.ofMinutes(1)).until(SpringBootIT::aLongPollIsAsleep);

      // Not through a second client, since any new long poll wakes them all.
      engine.fail(id, 5);

      // Unless it is woken, the server looks again after 30 s.
      ExternalTask task = rerouted.get(25, SECONDS);
      assertThat(task.getPriority()).isEqualTo(7);
      assertThat(task.getRetries()).isEqualTo(5);
      assertThat(task.<String>getVariable("qosCandidate")).isEqualTo("b");
      assertThat(task.<String>getVariable("url")).isEqualTo("poll-b/send");
      assertThat(engine.hasExternalTask(instance)).isFalse();
    } finally {
      standby.stop();
    }
  }

  /** The API does not show this, and a poll that came late would find the task unaided. */
  private static boolean aLongPollIsAsleep() throws ReflectiveOperationException {
    return !((Collection<?>) pollHandlerField("pendingRequests")).isEmpty()
        && ((Thread) pollHandlerField("handlerThread")).getState() == Thread.State.TIMED_WAITING;
  }

  private static Object pollHandlerField(String name) throws ReflectiveOperationException {
    Class<?> listener = SetUp.engineClass("rest.impl.FetchAndLockContextListener");
    Object handler = listener.getMethod("getFetchAndLockHandler").invoke(null);
    Field field = handler.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(handler);
  }
}
