package org.qosbind.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.qosbind.camunda.testkit.Model.process;
import static org.qosbind.camunda.testkit.Step.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.Model;
import org.qosbind.internal.runtime.definition.CatalogSource;
import org.qosbind.internal.runtime.routing.Choice;
import org.qosbind.internal.runtime.store.MemoryStore;
import org.qosbind.internal.runtime.store.Store;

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
            store, new AtomicLong(), CatalogSource.of(folder.resolve("catalog.csv").toString()));
    definition = node.load(MODEL, 1);
    node.registry.sync();
  }

  private void replace(String content) throws IOException {
    Files.writeString(folder.resolve("catalog.csv"), content);
    node.registry.sync();
    node.registry.sync();
  }

  @Test
  void newCandidatesAndEndpointsTakeEffect() throws IOException {
    replace(HEADER + "sms,y,y-url,2\nsms,z,z-url,0.5\n");
    assertThat(definition.chooser("a").choose()).isEqualTo(new Choice("z", "z-url"));
    assertThat(definition.history().get(1).reason()).contains("catalog");

    replace(HEADER + "sms,y,y-url,2\nsms,z,moved-url,0.5\n");
    assertThat(definition.chooser("a").choose().endpoint()).isEqualTo("moved-url");
  }

  @Test
  void aNewPriceInTheFileReplacesAnEarlierUpdate() throws IOException {
    TestNode.update(node.registry, definition, "a", "x", Map.of("cost", 9.0), 1);
    assertThat(definition.chooser("a").choose().candidateId()).isEqualTo("y");

    replace(HEADER + "sms,x,x-url,1.5\nsms,y,y-url,2\n");
    assertThat(definition.chooser("a").choose().candidateId()).isEqualTo("x");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", HEADER + "sms,y,y-url,two\n", HEADER + "mail,y,y-url,2\n"})
  void aBrokenCatalogIsReportedAndTheLastGoodOneStays(String content) throws IOException {
    replace(content);
    assertThat(definition.chooser("a").choose().candidateId()).isEqualTo("x");
    assertThat(definition.policy().warnings()).anyMatch(w -> w.contains("last good one stays"));

    replace(HEADER + "sms,y,y-url,2.0\n");
    assertThat(definition.chooser("a").choose().candidateId()).isEqualTo("y");
    assertThat(definition.policy().warnings()).isEmpty();
  }

  @Test
  void aRestartWithoutTheFileRunsOnTheStoredCopy() throws IOException {
    Files.delete(folder.resolve("catalog.csv"));
    start();

    assertThat(definition.chooser("a").choose()).isEqualTo(new Choice("x", "x-url"));
    assertThat(definition.policy().warnings()).anyMatch(w -> w.contains("cannot read"));
  }
}
