package org.qosbind.camunda.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.qosbind.internal.runtime.testkit.Model.process;
import static org.qosbind.internal.runtime.testkit.Step.fastOrCheap;
import static org.qosbind.internal.runtime.testkit.Step.waiting;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;

@Tag("database")
class LockedTableTest {
  @Test
  void anInstanceStartsThoughOurTableIsLockedAndThePoolClosesWhatTimesOut() throws SQLException {
    try (TestEngine first = TestEngine.builder().build();
        HikariDataSource pool = new HikariDataSource()) {
      assumeTrue(
          first.database.url.startsWith("jdbc:mariadb:"),
          "only MariaDB's time-out is one for the pool");
      String id =
          first.deploy(process("p").cheapestWithin(100).then(fastOrCheap("a")).then(waiting("w")));
      first.round();
      pool.setJdbcUrl(first.database.url);
      try (TestEngine node =
              TestEngine.builder()
                  .onDatabaseOf(first)
                  .configure(c -> c.setDataSource(pool))
                  .build();
          Connection other = DriverManager.getConnection(first.database.url);
          Statement lock = other.createStatement()) {
        lock.execute("lock tables QOSBIND_DOCUMENT write");

        node.start(id);

        assertThat(node.calls.candidates("a")).hasSize(1);
        assertThat(node.runtime().createProcessInstanceQuery().count()).isOne();
      }
    }
  }
}
