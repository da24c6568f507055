package org.qosbind.setups;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.qosbind.setups.Models.ASYNC;
import static org.qosbind.setups.Models.DOWN_OR_UP;
import static org.qosbind.setups.Models.EXPRESSION;
import static org.qosbind.setups.Models.FAILOVER;
import static org.qosbind.setups.Models.FAST_OR_CHEAP;
import static org.qosbind.setups.Models.process;
import static org.qosbind.setups.Models.property;
import static org.qosbind.setups.Models.task;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.camunda.bpm.engine.ParseException;
import org.camunda.bpm.engine.impl.util.ClockUtil;
import org.camunda.connect.plugin.impl.ConnectProcessEnginePlugin;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.QosBind;

/** Camunda in plain Java. The build runs this once for each version. */
class EmbeddedIT extends Scenario {
  private final Logger log = Logger.getLogger("org.qosbind");
  private final List<String> faults = new CopyOnWriteArrayList<>();
  private final Shop shop = new Shop();
  private EmbeddedEngine engine;

  @Override
  Driver engine() {
    return engine;
  }

  @BeforeAll
  void startAndDeploy() {
    log.addHandler(new FaultRecorder());
    startEngine();
    Models.SCENARIO.values().forEach(engine::deploy);
  }

  private void startEngine() {
    engine = EmbeddedEngine.start("embedded", shop, new ConnectProcessEnginePlugin());
  }

  /** The plugin logs its own faults and goes on, so a test could pass in spite of one. */
  @AfterEach
  void noFaultWasLogged() {
    ClockUtil.reset();
    List<String> logged = List.copyOf(faults);
    faults.clear();
    assertThat(logged).isEmpty();
  }

  @AfterAll
  void stopEngine() {
    engine.close();
  }

  @Test
  void aDelegateFailsOver() {
    String delegate = "x:delegateExpression='${delegate}'";
    engine.deploy(process("delegate", "", task(delegate, DOWN_OR_UP + FAILOVER, "")));

    assertThat(engine.calls(engine.start("delegate", "EU"))).containsExactly("down", "up");
  }

  @Test
  void theHttpConnectorFailsOverWhenAProviderHangsUp() throws IOException {
    List<String> requests = new CopyOnWriteArrayList<>();
    HttpServer providers = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    providers.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          requests.add(path + " " + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          if (path.equals("/up/send")) {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("sent".getBytes(UTF_8));
          }
          exchange.close();
        });
    providers.start();
    try {
      engine.deploy(httpProcess("http://127.0.0.1:" + providers.getAddress().getPort()));

      assertThat(engine.calls(engine.start("http", "EU"))).containsExactly("sent");
      // The HTTP client itself may repeat a request that got no response.
      assertThat(requests.stream().distinct()).containsExactly("/down/send EU", "/up/send EU");
    } finally {
      providers.stop(0);
    }
  }

  private static String httpProcess(String server) {
    String parameters =
        Models.input("method", "POST")
            + Models.input("url", "${qosEndpoint}/send")
            + Models.input("payload", "${region}")
            + "<x:outputParameter name='calls'>${response}</x:outputParameter>";
    String connector =
        "<x:connector><x:connectorId>http-connector</x:connectorId>%s</x:connector>"
            .formatted(Models.inputs(parameters));
    String candidates = Models.candidates(server + "/down cost=1", server + "/up cost=10");
    return process("http", "", task("", candidates + FAILOVER, connector));
  }

  @Test
  void anExternalTaskIsReroutedWhenItsLockExpires() {
    engine.deploy(Models.external("expiry"));
    engine.start("expiry", "EU");
    assertThat(engine.fetch("expiry-a")).hasSize(1);

    ClockUtil.setCurrentTime(Date.from(new Date().toInstant().plus(Duration.ofHours(1))));

    assertThat(engine.fetch("expiry-a")).isEmpty();
    assertThat(engine.fetch("expiry-b")).map(Driver.Fetched::url).containsExactly("expiry-b/send");
  }

  @Test
  void groupsAndUpdatedValuesSurviveARestart() {
    engine.deploy(Models.grouped("waiting"));
    List<String> grouped = startFour("waiting");
    engine.deploy(
        process("updated", Models.within(75), task(EXPRESSION + ASYNC, FAST_OR_CHEAP, "")));
    List<String> updated = startFour("updated");
    var definitions = engine.api().getRepositoryService().createProcessDefinitionQuery();
    String definition = definitions.processDefinitionKey("updated").singleResult().getId();
    QosBind.of(engine.api()).updateQos(definition, "step1", "b", Map.of("responseTime", 60.0));
    assertThat(pluginThreads()).isNotEmpty();

    engine.close();
    await().until(() -> pluginThreads().isEmpty());
    startEngine();

    assertThatEachStaysWithItsProvider(grouped);
    updated.forEach(engine::runJob);
    assertThat(updated).flatMap(engine::calls).containsOnly("cheap");
  }

  private static List<String> pluginThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("qosbind"))
        .toList();
  }

  @Test
  void aMistakeIsRefusedLikeTheEnginesOwn() {
    String properties = DOWN_OR_UP + property("qos.when.a", "${region ==}");

    assertThatThrownBy(() -> engine.deploy(process("wrong", "", task(EXPRESSION, properties, ""))))
        .isInstanceOf(ParseException.class)
        .hasMessageContaining("qos.when.a: the expression cannot be read");
  }

  private final class FaultRecorder extends Handler {
    @Override
    public void publish(LogRecord entry) {
      if (entry.getLevel() == Level.SEVERE || entry.getMessage().startsWith("qosbind could not")) {
        faults.add(entry.getMessage());
      }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
  }
}
