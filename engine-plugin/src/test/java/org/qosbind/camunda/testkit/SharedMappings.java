package org.qosbind.camunda.testkit;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.ibatis.datasource.unpooled.UnpooledDataSource;
import org.apache.ibatis.mapping.Environment;
import org.apache.ibatis.session.Configuration;
import org.apache.ibatis.session.defaults.DefaultSqlSessionFactory;
import org.apache.ibatis.transaction.jdbc.JdbcTransactionFactory;
import org.camunda.bpm.engine.impl.cfg.AbstractProcessEnginePlugin;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.cfg.StandaloneProcessEngineConfiguration;

/**
 * Gives an engine MyBatis mappings that were parsed once for the JVM, since parsing them is most of
 * the cost of building it. The engine keeps its own data source and transactions.
 */
public final class SharedMappings extends AbstractProcessEnginePlugin {
  private static final Map<List<Object>, Configuration> PARSED = new ConcurrentHashMap<>();

  /** A configuration that shares the mappings, and yet lists only the plugins that a test adds. */
  static ProcessEngineConfigurationImpl standalone() {
    return new StandaloneProcessEngineConfiguration() {
      @Override
      protected void initSqlSessionFactory() {
        SharedMappings mappings = new SharedMappings();
        mappings.preInit(this);
        mappings.postInit(this);
      }
    };
  }

  @Override
  public void preInit(ProcessEngineConfigurationImpl engine) {
    if (engine.getSqlSessionFactory() == null) {
      // Empty until the engine knows its database. It opens no session before postInit.
      engine.setSqlSessionFactory(new DefaultSqlSessionFactory(new Configuration()));
    }
  }

  @Override
  public void postInit(ProcessEngineConfigurationImpl engine) {
    Configuration own = engine.getSqlSessionFactory().getConfiguration();
    if (own.getEnvironment() == null) {
      List<Object> settings =
          Arrays.asList(
              engine.getDatabaseType(),
              engine.getDatabaseTablePrefix(),
              engine.isJdbcBatchProcessing(),
              engine.getJdbcStatementTimeout());
      copy(PARSED.computeIfAbsent(settings, key -> new Parser().parse(engine)), own);
      own.setEnvironment(
          new Environment("default", engine.getTransactionFactory(), engine.getDataSource()));
    }
  }

  private static void copy(Configuration from, Configuration to) {
    try {
      for (Field field : Configuration.class.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          field.setAccessible(true);
          field.set(to, field.get(from));
        }
      }
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Runs the engine's own parsing, without a database. */
  private static final class Parser extends StandaloneProcessEngineConfiguration {
    Configuration parse(ProcessEngineConfigurationImpl like) {
      setDatabaseType(like.getDatabaseType());
      setDatabaseTablePrefix(like.getDatabaseTablePrefix());
      setJdbcBatchProcessing(like.isJdbcBatchProcessing());
      setJdbcStatementTimeout(like.getJdbcStatementTimeout());
      setDataSource(new UnpooledDataSource());
      setTransactionFactory(new JdbcTransactionFactory());
      initSqlSessionFactory();
      return getSqlSessionFactory().getConfiguration();
    }
  }
}
