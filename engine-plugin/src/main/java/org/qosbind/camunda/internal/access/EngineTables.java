package org.qosbind.camunda.internal.access;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.camunda.bpm.engine.ProcessEngineException;
import org.qosbind.internal.runtime.store.jdbc.Connections;

/** Reads the engine's own tables, where its queries do not reach. For background threads. */
public record EngineTables(Connections database) {
  /** Turns the current row into a value. */
  public interface Reader<T> {
    T read(ResultSet row) throws SQLException;
  }

  /**
   * Runs SQL in which {@code {}} stands for the tables' prefix. With {@code most} 0, all rows are
   * read.
   */
  public <T> List<T> query(String sql, List<String> parameters, int most, Reader<T> reader) {
    return database.inTransaction(
        connection -> {
          try (PreparedStatement statement =
              connection.prepareStatement(sql.replace("{}", database.tablePrefix()))) {
            statement.setMaxRows(most);
            for (int i = 0; i < parameters.size(); i++) {
              statement.setString(i + 1, parameters.get(i));
            }
            return readAll(statement, reader);
          } catch (SQLException e) {
            throw new ProcessEngineException("The engine's tables could not be read.", e);
          }
        });
  }

  private static <T> List<T> readAll(PreparedStatement statement, Reader<T> reader)
      throws SQLException {
    try (ResultSet rows = statement.executeQuery()) {
      List<T> all = new ArrayList<>();
      while (rows.next()) {
        all.add(reader.read(rows));
      }
      return all;
    }
  }
}
