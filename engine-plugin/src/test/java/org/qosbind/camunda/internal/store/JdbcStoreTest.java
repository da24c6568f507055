package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.camunda.bpm.engine.impl.interceptor.Command;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.internal.setup.EngineConnections;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.store.Store.Address;
import org.qosbind.internal.runtime.store.Store.Document;
import org.qosbind.internal.runtime.store.jdbc.Deletions;
import org.qosbind.internal.runtime.store.jdbc.JdbcStore;
import org.qosbind.internal.runtime.store.jdbc.Revisions;
import org.qosbind.internal.runtime.store.jdbc.StoreException;

@Tag("database")
class JdbcStoreTest {
  private static final SqlLog SQL = new SqlLog();
  private static final TestEngine ENGINE =
      TestEngine.builder().withoutPlugin().configure(SQL::attach).build();
  private static final Address KEY = new Address("s", "n");
  private static final Set<String> SCOPES = Set.of("s");

  private final JdbcStore store =
      JdbcStore.open(new EngineConnections(ENGINE.configuration), new Deletions());
  private final JdbcStore other =
      JdbcStore.open(new EngineConnections(ENGINE.configuration), new Deletions());

  @BeforeEach
  void empty() {
    ENGINE.reset();
    ENGINE.database.sql("delete from QOSBIND_DOCUMENT");
    ENGINE.database.sql("delete from QOSBIND_LINK");
  }

  @AfterAll
  static void close() {
    ENGINE.close();
  }

  @Test
  void writesOnlyOverThePreviousRevisionOrOverNothing() {
    Document third = revision(3);
    Document fourth = revision(4);

    assertThat(store.write(third)).isSameAs(third);
    assertThat(other.write(new Document(KEY, 3, "rival", false))).isEqualTo(third);
    assertThat(other.write(revision(5))).isEqualTo(third);
    assertThat(other.write(fourth)).isSameAs(fourth);
    assertThat(store.load(SCOPES)).containsExactly(fourth);
  }

  @Test
  void keepsLongTextAndTellsSimilarKeysApart() {
    String body = "{\"a\":\"é😀'; QOSBIND_LINK {now} ? \\\\\"}".repeat(40_000);
    List<Document> documents =
        List.of(
            new Document(KEY, 1, body, true),
            new Document(new Address("s", "N"), 1, "1", false),
            new Document(new Address("s", "n "), 1, "2", false));
    documents.forEach(store::write);
    store.write(new Document(new Address("S", "n"), 1, "3", false));

    assertThat(store.load(SCOPES)).containsExactlyInAnyOrderElementsOf(documents);
  }

  @Test
  void rivalWritersLoseNoIncrement() throws Exception {
    Threads.run(
        4,
        () -> {
          long seen = 0;
          for (int won = 0; won < 25; ) {
            Document mine = revision(seen + 1);
            Document stored = store.write(mine);
            won += stored == mine ? 1 : 0;
            seen = stored.revision();
          }
        });

    assertThat(store.load(SCOPES)).containsExactly(revision(100));
  }

  @Test
  void reportsAChangeUntilItIsKnown() {
    assertThat(other.changes(SCOPES, Map.of())).isEmpty();
    store.write(revision(1));

    assertThat(other.changes(Set.of("elsewhere"), Map.of())).isEmpty();
    assertThat(other.changes(SCOPES, Map.of())).containsExactly(revision(1));
    assertThat(other.changes(SCOPES, Map.of(KEY, 1L))).isEmpty();
    store.write(revision(2));
    assertThat(other.changes(SCOPES, Map.of(KEY, 1L))).containsExactly(revision(2));
  }

  @Test
  void aChangeArrivesEvenIfItsTimeIsWrong() {
    other.changes(SCOPES, Map.of());
    store.write(revision(1));
    age("QOSBIND_DOCUMENT", "WRITTEN_", Duration.ofDays(1));

    for (int i = 1; i < Revisions.POLLS_PER_FULL_READING; i++) {
      other.changes(SCOPES, Map.of());
    }

    assertThat(other.changes(SCOPES, Map.of())).containsExactly(revision(1));
  }

  @Test
  void aPollOfAThousandQuietScopesReadsNoneOfTheirRows() {
    Map<Address, Long> known = new HashMap<>();
    StringBuilder rows = new StringBuilder("('s', 'n', 1, false, 0, '1')");
    for (int i = 0; i < 1000; i++) {
      known.put(new Address("s" + i, "n"), 1L);
      rows.append(", ('s").append(i).append("', 'n', 1, false, 0, '')");
    }
    ENGINE.database.sql("insert into QOSBIND_DOCUMENT values " + rows);
    Set<String> scopes = Set.copyOf(known.keySet().stream().map(Address::scope).toList());
    assertThat(store.load(scopes)).hasSize(1000);
    store.changes(scopes, known);
    SQL.clear();

    assertThat(store.changes(scopes, known)).isEmpty();

    assertThat(SQL.statements()).hasSize(2);
    assertThat(SQL.rowsRead()).as("the clock's row").isEqualTo(1);
  }

  @Test
  void aFailedLoadLeavesTheCommandUsableAndTakesNoSecondConnection() {
    String definition = deploy();
    ENGINE.database.sql("alter table QOSBIND_DOCUMENT rename to QOSBIND_AWAY");
    SQL.clear();
    try {
      inCommand(
          context -> {
            ENGINE.start(definition);
            assertThatThrownBy(() -> store.load(SCOPES)).isInstanceOf(StoreException.class);
            return ENGINE.start(definition);
          });
    } finally {
      ENGINE.database.sql("alter table QOSBIND_AWAY rename to QOSBIND_DOCUMENT");
    }

    assertThat(SQL.connectionsOf("select SCOPE_"))
        .isSubsetOf(SQL.connectionsOf("ACT_RU_EXECUTION"));
    assertThat(ENGINE.runtime().createProcessInstanceQuery().count()).isEqualTo(2);
  }

  @Test
  void aScopeLastsAsLongAsOneOfItsDefinitions() {
    String first = deploy();
    String second = deploy();
    store.link(first, SCOPES);
    store.link(first, SCOPES);
    store.link(second, SCOPES);
    store.write(revision(1));
    store.write(new Document(new Address(Store.GLOBAL, "n"), 1, "", false));

    ENGINE.engine.getRepositoryService().deleteProcessDefinition(first);
    assertThat(store.sweep(Set.of(first, second))).containsExactly(first);
    assertThat(store.load(SCOPES)).hasSize(1);

    ENGINE.engine.getRepositoryService().deleteProcessDefinition(second);
    assertThat(store.sweep(Set.of(second))).containsExactly(second);
    assertThat(ENGINE.database.sql("select SCOPE_ from QOSBIND_DOCUMENT"))
        .containsExactly("global");
    assertThat(ENGINE.database.count("QOSBIND_LINK")).isZero();
  }

  @Test
  void sparesADeploymentThatIsNotCommittedYet() {
    Set<String> reported =
        inCommand(
            context -> {
              String id = deploy();
              return CompletableFuture.supplyAsync(
                      () -> {
                        store.link(id, SCOPES);
                        store.write(revision(1));
                        other.sweep(Set.of());
                        store.sweep(Set.of(id));
                        return store.sweep(Set.of(id));
                      })
                  .join();
            });

    assertThat(reported).isEmpty();
    assertThat(store.load(SCOPES)).hasSize(1);
  }

  @Test
  void removesWhatARolledBackDeploymentLeftAfterAnHour() {
    store.link("never committed", SCOPES);
    store.write(revision(1));
    age("QOSBIND_LINK", "LINKED_", Duration.ofMinutes(61));

    other.sweep(Set.of());

    assertThat(store.load(SCOPES)).isEmpty();
  }

  @Test
  void aLinkDuringASweepKeepsItsScope() {
    String definition = deploy();
    store.write(revision(1));
    AtomicInteger races = new AtomicInteger();
    SQL.beforeNext(
        "delete from QOSBIND_DOCUMENT where SCOPE_",
        () -> {
          other.link(definition, SCOPES);
          races.incrementAndGet();
        });

    store.sweep(Set.of());

    assertThat(races).hasValue(1);
    assertThat(store.load(SCOPES)).containsExactly(revision(1));
  }

  @Test
  void onlyDocumentsThatAreNotLastingExpire() {
    store.link(deploy(), SCOPES);
    Document lasting = new Document(new Address("s", "update"), 1, "", true);
    store.write(lasting);
    store.write(revision(1));

    age("QOSBIND_DOCUMENT", "WRITTEN_", Duration.ofDays(89));
    store.sweep(Set.of());
    assertThat(store.load(SCOPES)).hasSize(2);

    age("QOSBIND_DOCUMENT", "WRITTEN_", Duration.ofDays(2));
    store.sweep(Set.of());
    assertThat(store.load(SCOPES)).containsExactly(lasting);
  }

  @Test
  void commitsOnAPoolWithoutAutoCommitAndLeavesItSo() {
    SQL.clear();

    store.write(revision(1));

    assertThat(ENGINE.database.count("QOSBIND_DOCUMENT")).isEqualTo(1);
    assertThat(SQL.autoCommitAtClose()).containsExactly(false);
  }

  private static Document revision(long revision) {
    return new Document(KEY, revision, String.valueOf(revision), false);
  }

  private static String deploy() {
    return ENGINE.deploy(process("p").then(waiting("wait")));
  }

  private static <T> T inCommand(Command<T> command) {
    return ENGINE.configuration.getCommandExecutorTxRequired().execute(command);
  }

  private static void age(String table, String column, Duration by) {
    ENGINE.database.sql("update %s set %s = %2$s - %s".formatted(table, column, by.toMillis()));
  }
}
