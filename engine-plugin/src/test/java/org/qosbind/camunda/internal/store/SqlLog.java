package org.qosbind.camunda.internal.store;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.ibatis.datasource.pooled.PooledDataSource;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;

/** Gives an engine a pool of 8 connections without auto-commit, and notes what passes through. */
final class SqlLog {
  /** One prepared statement; {@code connection} numbers the loan from the pool. */
  record Sent(String sql, Thread thread, int connection) {}

  private final Queue<Sent> sent = new ConcurrentLinkedQueue<>();
  private final Queue<Boolean> autoCommitAtClose = new ConcurrentLinkedQueue<>();
  private final Map<String, Runnable> hooks = new ConcurrentHashMap<>();
  private final AtomicInteger loans = new AtomicInteger();
  private final AtomicInteger rows = new AtomicInteger();

  void attach(ProcessEngineConfigurationImpl engine) {
    PooledDataSource pool =
        new PooledDataSource(engine.getJdbcDriver(), engine.getJdbcUrl(), "sa", "") {
          @Override
          public Connection getConnection() throws SQLException {
            Connection connection = super.getConnection();
            connection.setAutoCommit(false);
            return watch(connection, loans.incrementAndGet());
          }
        };
    pool.setPoolMaximumActiveConnections(8);
    pool.setPoolMaximumIdleConnections(8);
    engine.setDataSource(pool);
    // A shared one would bring its own data source.
    engine.setSqlSessionFactory(null);
  }

  /** Runs {@code action} once, before the next statement that begins so. */
  void beforeNext(String beginning, Runnable action) {
    hooks.put(beginning, action);
  }

  List<Sent> statements() {
    return List.copyOf(sent);
  }

  List<Integer> connectionsOf(String sqlPart) {
    return sent.stream().filter(s -> s.sql().contains(sqlPart)).map(Sent::connection).toList();
  }

  List<Boolean> autoCommitAtClose() {
    return List.copyOf(autoCommitAtClose);
  }

  int rowsRead() {
    return rows.get();
  }

  void clear() {
    sent.clear();
    autoCommitAtClose.clear();
    rows.set(0);
  }

  private Connection watch(Connection connection, int loan) {
    return proxy(
        Connection.class,
        (self, method, arguments) -> {
          if (method.getName().equals("close")) {
            autoCommitAtClose.add(connection.getAutoCommit());
          }
          if (!method.getName().equals("prepareStatement")) {
            return call(connection, method, arguments);
          }
          String sql = (String) arguments[0];
          sent.add(new Sent(sql, Thread.currentThread(), loan));
          hooks.keySet().stream().filter(sql::startsWith).forEach(key -> hooks.remove(key).run());
          return watch((PreparedStatement) call(connection, method, arguments));
        });
  }

  private PreparedStatement watch(PreparedStatement statement) {
    return proxy(
        PreparedStatement.class,
        (self, method, arguments) -> {
          Object result = call(statement, method, arguments);
          return method.getName().equals("executeQuery") ? watch((ResultSet) result) : result;
        });
  }

  private ResultSet watch(ResultSet resultSet) {
    return proxy(
        ResultSet.class,
        (self, method, arguments) -> {
          Object result = call(resultSet, method, arguments);
          if (method.getName().equals("next") && (Boolean) result) {
            rows.incrementAndGet();
          }
          return result;
        });
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(SqlLog.class.getClassLoader(), new Class<?>[] {type}, handler));
  }

  private static Object call(Object target, Method method, Object[] arguments) throws Throwable {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
