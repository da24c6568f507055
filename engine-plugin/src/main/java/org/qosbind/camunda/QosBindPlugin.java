package org.qosbind.camunda;

import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.cfg.ProcessEnginePlugin;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.engine.Installation;
import org.qosbind.camunda.internal.engine.Settings;

/**
 * Binds annotated service tasks to the providers that serve the whole process best.
 *
 * <p>Set the properties before the engine is built, from one thread; later changes have no effect.
 * {@link #getQosBind} is thread-safe.
 */
public class QosBindPlugin implements ProcessEnginePlugin {
  private @Nullable String catalog;
  private boolean recordChoices;
  private long seed;
  private int cacheSize = 1000;
  private volatile @Nullable QosBind qosBind;

  /** A plugin with default settings. */
  public QosBindPlugin() {}

  @Override
  public void preInit(ProcessEngineConfigurationImpl configuration) {
    Installation.install(configuration, new Settings(catalog, recordChoices, seed, cacheSize));
  }

  @Override
  public void postInit(ProcessEngineConfigurationImpl configuration) {}

  @Override
  public void postProcessEngineBuild(ProcessEngine processEngine) {
    qosBind = QosBind.of(processEngine);
  }

  /**
   * The API of the engine that was last built with this plugin.
   *
   * @throws IllegalStateException if none was built yet
   */
  public QosBind getQosBind() {
    QosBind api = qosBind;
    if (api == null) {
      throw new IllegalStateException("No process engine was built with this plugin yet.");
    }
    return api;
  }

  /** See {@link #setCatalog}. */
  public @Nullable String getCatalog() {
    return catalog;
  }

  /** The path of the CSV file that lists the candidates for {@code qos.service}. Default: none. */
  public void setCatalog(@Nullable String catalog) {
    this.catalog = catalog;
  }

  /** See {@link #setRecordChoices}. */
  public boolean isRecordChoices() {
    return recordChoices;
  }

  /**
   * Whether each choice is written to the engine's history, as a variable {@code qosCandidate} of
   * the task's activity instance. Needs the history level {@code audit} or above. Default: false.
   */
  public void setRecordChoices(boolean recordChoices) {
    this.recordChoices = recordChoices;
  }

  /** See {@link #setSeed}. */
  public long getSeed() {
    return seed;
  }

  /**
   * Any value but 0 makes each task's sequence of picks repeatable. Default: 0, which draws a new
   * seed at each start.
   */
  public void setSeed(long seed) {
    this.seed = seed;
  }

  /** See {@link #setCacheSize}. */
  public int getCacheSize() {
    return cacheSize;
  }

  /** How many definitions keep their policy and selectors in memory: at least 1. Default: 1000. */
  public void setCacheSize(int cacheSize) {
    this.cacheSize = cacheSize;
  }
}
