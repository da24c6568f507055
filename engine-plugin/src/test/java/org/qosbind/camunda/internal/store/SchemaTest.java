package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.apache.ibatis.datasource.unpooled.UnpooledDataSource;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.cfg.StandaloneProcessEngineConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.internal.setup.EngineConnections;
import org.qosbind.camunda.testkit.TestDatabase;
import org.qosbind.internal.runtime.store.Store.Address;
import org.qosbind.internal.runtime.store.Store.Document;
import org.qosbind.internal.runtime.store.jdbc.Deletions;
import org.qosbind.internal.runtime.store.jdbc.JdbcStore;

@Tag("database")
class SchemaTest {
  private static final Document DOCUMENT = new Document(new Address("s", "n"), 1, "{}", true);

  private final TestDatabase database = TestDatabase.create();
  private final String type =
      database.url.startsWith("jdbc:h2") ? "h2" : TestDatabase.isPostgres() ? "postgres" : "mysql";

  @AfterEach
  void drop() {
    database.close();
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "create, 1", "false, 1", "drop-create, 0"})
  void existingRowsStayUnlessTheEngineDropsItsOwn(String mode, int rows) {
    open(settings("true")).write(DOCUMENT);

    open(settings(mode)).close();

    assertThat(database.count("QOSBIND_DOCUMENT")).isEqualTo(rows);
  }

  @Test
  void createDropLeavesNoTable() {
    JdbcStore store = open(settings("create-drop"));
    store.write(DOCUMENT);

    store.close();

    for (String table : Set.of("QOSBIND_DOCUMENT", "QOSBIND_LINK", "QOSBIND_SCHEMA")) {
      assertThatThrownBy(() -> database.count(table)).isInstanceOf(IllegalStateException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"false", "noop"})
  void withoutSchemaUpdatesItNamesTheScriptThatMakesItWork(String mode) throws Exception {
    String script = "org/qosbind/db/" + type + ".1.sql";
    assertThatThrownBy(() -> open(settings(mode))).hasMessageContainingAll("missing", script);

    try (var in = getClass().getResourceAsStream("/" + script)) {
      for (String sql : new String(in.readAllBytes(), StandardCharsets.UTF_8).split(";\n")) {
        database.sql(sql);
      }
    }

    assertThat(open(settings(mode)).write(DOCUMENT)).isSameAs(DOCUMENT);
  }

  @Test
  void severalNodesCreateTheTablesAtOnce() throws Exception {
    Threads.run(6, () -> open(settings("true")).write(DOCUMENT));

    assertThat(database.sql("select VERSION_ from QOSBIND_SCHEMA")).containsExactly("1");
  }

  @Test
  void refusesANewerFormatALostTableAndAnUnknownDatabase() {
    open(settings("true"));
    database.sql("drop table QOSBIND_LINK");
    assertThatThrownBy(() -> open(settings("true"))).hasMessageContaining("Restore");

    database.sql("insert into QOSBIND_SCHEMA values (2)");
    assertThatThrownBy(() -> open(settings("true")))
        .hasMessageContainingAll("format 2", "Upgrade the plugin");

    var oracle = settings("true");
    oracle.setDatabaseType("oracle");
    assertThatThrownBy(() -> open(oracle)).hasMessageContaining("'oracle'");
  }

  @Test
  void eachPrefixHasItsOwnTables() {
    // On MariaDB a schema is a database, and only the test's own is at hand.
    String schema = type.equals("mysql") ? database.sql("select database()").get(0) : "OTHER";
    database.sql("create schema if not exists " + schema);

    for (String prefix : Set.of("A_", schema + ".", schema + ".B_")) {
      var settings = settings("true");
      settings.setDatabaseTablePrefix(prefix);

      assertThat(open(settings).write(DOCUMENT)).isSameAs(DOCUMENT);
      assertThat(database.count(prefix + "QOSBIND_DOCUMENT")).isEqualTo(1);
    }
  }

  private static JdbcStore open(ProcessEngineConfigurationImpl settings) {
    return JdbcStore.open(new EngineConnections(settings), new Deletions());
  }

  private ProcessEngineConfigurationImpl settings(String mode) {
    var settings = new StandaloneProcessEngineConfiguration();
    TestDatabase.configure(settings, database.url);
    settings.setDataSource(
        new UnpooledDataSource(settings.getJdbcDriver(), database.url, "sa", ""));
    settings.setDatabaseType(type);
    settings.setDatabaseSchemaUpdate(mode);
    return settings;
  }
}
