package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.service;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.definition.DefinitionSource;
import org.qosbind.internal.runtime.replanning.Threads;
import org.qosbind.internal.runtime.routing.TestCalls;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.task.Choice;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.TestNode;

class CatalogReloadTest {
  private static final String HEADER = "service,candidate,endpoint,cost\n";
  private static final Model MODEL = process("p").then(service("a").property("qos.service", "sms"));

  private final Store store = new MemoryStore();
  @TempDir private Path folder;
  private TestNode node;
  private LoadedDefinition definition;

  @BeforeEach
  void startOnAGoodCatalog() throws IOException {
    Files.writeString(folder.resolve("catalog.csv"), HEADER + "sms,x,x-url,1\nsms,y,y-url,2\n");
    start();
  }

  private void start() {
    node =
        new TestNode(
            store, new AtomicLong(), new CatalogSource(folder.resolve("catalog.csv").toString()));
    definition = node.load(MODEL, 1);
    node.runtime.sync.round();
  }

  private void replace(String content) throws IOException {
    Files.writeString(folder.resolve("catalog.csv"), content);
    node.runtime.sync.round();
    node.runtime.sync.round();
  }

  @Test
  void newCandidatesAndEndpointsTakeEffect() throws IOException {
    replace(HEADER + "sms,y,y-url,2\nsms,z,z-url,0.5\n");
    assertThat(TestCalls.pick(definition, "a")).isEqualTo(new Choice("z", "z-url"));
    assertThat(definition.history().get(1).reason()).contains("catalog");

    replace(HEADER + "sms,y,y-url,2\nsms,z,moved-url,0.5\n");
    assertThat(TestCalls.pick(definition, "a").endpoint()).isEqualTo("moved-url");
  }

  @Test
  void aCatalogsWarningsComeAndGoWhileThePolicyStays() throws IOException {
    replace(HEADER + "sms,x,x-url;,1\nsms,y,y-url,2\n");
    assertThat(definition.policy().warnings())
        .singleElement()
        .asString()
        .contains("line 2", "ends in ';'");

    replace(HEADER + "sms,x,x-url,1\nsms,y,y-url,2\n");
    assertThat(definition.policy().warnings()).isEmpty();
  }

  /** The file's second version, which is deployed while the catalog becomes this. */
  private LoadedDefinition deployDuringReload(String catalog) {
    byte[] content = MODEL.xml().getBytes(StandardCharsets.UTF_8);
    AtomicBoolean reloaded = new AtomicBoolean();
    Supplier<byte[]> whileRead =
        () -> {
          if (!reloaded.getAndSet(true)) {
            assertThatCode(() -> replace(catalog)).doesNotThrowAnyException();
          }
          return content;
        };
    var source =
        new DefinitionSource(
            "p:2", "p", 2, "", "p.bpmn", whileRead, Map.of(), site -> Optional.empty());
    assertThat(node.runtime.definitions.deploy(List.of(source))).isEmpty();
    return node.load(MODEL, 2);
  }

  @Test
  void aDefinitionThatIsDeployedDuringAReloadGetsTheNewEndpoint() {
    LoadedDefinition late = deployDuringReload(HEADER + "sms,x,moved-url,1\nsms,y,y-url,2\n");

    assertThat(TestCalls.pick(late, "a")).isEqualTo(new Choice("x", "moved-url"));
  }

  @Test
  void aDefinitionThatTheReloadWouldBreakKeepsItsCandidates() {
    node.runtime.definitions.forget(definition.source().id());

    LoadedDefinition late = deployDuringReload(HEADER + "mail,y,y-url,2\n");

    assertThat(TestCalls.pick(late, "a")).isEqualTo(new Choice("x", "x-url"));
  }

  @Test
  void aStoredPolicyDoesNotServeACandidateThatTheCatalogHasClosed() throws IOException {
    Files.writeString(
        folder.resolve("catalog.csv"),
        "service,candidate,endpoint,cost,maxShare\nsms,x,x-url,1,0\nsms,y,y-url,2,\n");
    var catalog = new CatalogSource(folder.resolve("catalog.csv").toString());
    node = new TestNode(store, new AtomicLong(), catalog);
    node.runtime.start(store, new Threads(Runnable::run, neverRun -> {}));

    assertThat(TestCalls.pick(node.load(MODEL, 1), "a").candidateId()).isEqualTo("y");
  }

  @Test
  void aNewPriceInTheFileReplacesAnEarlierUpdate() throws IOException {
    TestNode.update(node.runtime, definition, "a", "x", Map.of("cost", 9.0), 1);
    assertThat(TestCalls.pick(definition, "a").candidateId()).isEqualTo("y");

    replace(HEADER + "sms,x,x-url,1.5\nsms,y,y-url,2\n");
    assertThat(TestCalls.pick(definition, "a").candidateId()).isEqualTo("x");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", HEADER + "sms,y,y-url,two\n", HEADER + "mail,y,y-url,2\n"})
  void aBrokenCatalogIsReportedAndTheLastGoodOneStays(String content) throws IOException {
    replace(content);
    assertThat(TestCalls.pick(definition, "a").candidateId()).isEqualTo("x");
    assertThat(definition.policy().warnings()).anyMatch(w -> w.contains("last good one stays"));

    replace(HEADER + "sms,y,y-url,2.0\n");
    assertThat(TestCalls.pick(definition, "a").candidateId()).isEqualTo("y");
    assertThat(definition.policy().warnings()).isEmpty();
  }

  @Test
  void aRestartWithoutTheFileRunsOnTheStoredCopy() throws IOException {
    Files.delete(folder.resolve("catalog.csv"));
    start();

    assertThat(TestCalls.pick(definition, "a")).isEqualTo(new Choice("x", "x-url"));
    assertThat(definition.policy().warnings()).anyMatch(w -> w.contains("cannot read"));
  }
}
