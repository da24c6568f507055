package org.qosbind.camunda;

import java.time.Clock;
import org.camunda.bpm.engine.ProcessEngine;
import org.camunda.bpm.engine.impl.cfg.ProcessEngineConfigurationImpl;
import org.camunda.bpm.engine.impl.cfg.ProcessEnginePlugin;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.setup.EngineSupport;
import org.qosbind.camunda.internal.setup.Installation;
import org.qosbind.internal.runtime.support.Tuning;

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
  private int cacheSize = Tuning.DEFAULT.cacheSize();
  private boolean measure = Tuning.DEFAULT.measure();
  private float explorationShare = (float) Tuning.DEFAULT.explorationShare();
  private long coolDownMillis = Tuning.DEFAULT.coolDown().toMillis();
  private long halfLifeSeconds = Tuning.DEFAULT.halfLife().toSeconds();
  private String timeZone = "UTC";
  private boolean refuseOverBudget;
  private String failsOn = "";
  private String rejectsOn = "";
  private Clock clock = Clock.systemUTC();
  private volatile @Nullable QosBind qosBind;

  /** A plugin with default settings. */
  public QosBindPlugin() {}

  @Override
  public void preInit(ProcessEngineConfigurationImpl configuration) {
    EngineSupport.require(QosBindPlugin.class);
    Installation.install(configuration, this);
  }

  @Override
  public void postInit(ProcessEngineConfigurationImpl configuration) {
    Installation.complete(configuration);
  }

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

  /** See {@link #setMeasure}. */
  public boolean isMeasure() {
    return measure;
  }

  /**
   * Whether measured values and counted frequencies replace the declared ones. If not, nothing is
   * explored either; calls are still counted, and failing candidates ejected. Default: true.
   */
  public void setMeasure(boolean measure) {
    this.measure = measure;
  }

  /** See {@link #setExplorationShare}. */
  public float getExplorationShare() {
    return explorationShare;
  }

  /**
   * The most that a task's idle candidates get together so that they stay measured: 0 to 0.5.
   * Default: 0.02.
   */
  public void setExplorationShare(float explorationShare) {
    this.explorationShare = explorationShare;
  }

  /** See {@link #setCoolDownMillis}. */
  public long getCoolDownMillis() {
    return coolDownMillis;
  }

  /**
   * How long an ejected candidate waits for its first probe: 1 ms to a day. The wait doubles with
   * each failed probe, up to twelve times this. Default: 5000.
   */
  public void setCoolDownMillis(long coolDownMillis) {
    this.coolDownMillis = coolDownMillis;
  }

  /** See {@link #setHalfLifeSeconds}. */
  public long getHalfLifeSeconds() {
    return halfLifeSeconds;
  }

  /**
   * The age at which a measurement counts half: 1 s to a year. Default: 600. For a provider with
   * less than one call a second, it is a number of calls instead.
   */
  public void setHalfLifeSeconds(long halfLifeSeconds) {
    this.halfLifeSeconds = halfLifeSeconds;
  }

  /** See {@link #setTimeZone}. */
  public String getTimeZone() {
    return timeZone;
  }

  /** Whose calendar budgets follow, such as {@code Europe/Berlin}. Default: {@code UTC}. */
  public void setTimeZone(String timeZone) {
    this.timeZone = timeZone;
  }

  /** See {@link #setRefuseOverBudget}. */
  public boolean isRefuseOverBudget() {
    return refuseOverBudget;
  }

  /**
   * Whether a task raises the BPMN error {@value BudgetState#ERROR_CODE} instead of making a call
   * that would overspend a budget. Default: false.
   */
  public void setRefuseOverBudget(boolean refuseOverBudget) {
    this.refuseOverBudget = refuseOverBudget;
  }

  /** See {@link #setFailsOn}. */
  public String getFailsOn() {
    return failsOn;
  }

  /**
   * The BPMN error codes, exception classes and HTTP statuses ({@code 409}, {@code 5xx}) that are a
   * provider's fault, separated by commas. A task's or a process's annotations go first. Default:
   * none.
   */
  public void setFailsOn(String failsOn) {
    this.failsOn = failsOn;
  }

  /** See {@link #setRejectsOn}. */
  public String getRejectsOn() {
    return rejectsOn;
  }

  /** As {@link #setFailsOn}, for what is the request's fault and blames nobody. Default: none. */
  public void setRejectsOn(String rejectsOn) {
    this.rejectsOn = rejectsOn;
  }

  /** See {@link #setClock}. */
  public Clock getClock() {
    return clock;
  }

  /**
   * The source of all times, durations of calls included. For tests. Default: the system clock, and
   * the engine's {@code ClockUtil} for the calendar of budgets.
   */
  public void setClock(Clock clock) {
    this.clock = clock;
  }
}
