package org.qosbind.camunda.internal.meter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.EngineTables;
import org.qosbind.internal.runtime.LoadedDefinition;
import org.qosbind.internal.runtime.QosRuntime;
import org.qosbind.internal.runtime.meter.InstanceDocuments;
import org.qosbind.internal.runtime.meter.InstanceRecord;
import org.qosbind.internal.runtime.store.jdbc.Connections;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Finds running instances whose time grows, so that one which is stuck counts before it ends. The
 * engine's queries cannot join variables with jobs, so this is SQL. It only reads. For one thread.
 */
public final class RunningSurvey {
  /** Rounds of half a second between two surveys. */
  private static final int ROUNDS = 20;

  /** Of more running instances, these stand for all. */
  private static final int MOST_NOTES = 2000;

  private static final String INCIDENT =
      "exists (select 1 from {}ACT_RU_INCIDENT I where I.PROC_INST_ID_ = P.ID_)";
  private static final String FROM =
      " from {}ACT_RU_EXECUTION P join {}ACT_RU_VARIABLE V on V.EXECUTION_ID_ = P.ID_"
          + " where P.PROC_DEF_ID_ = ? and P.PARENT_ID_ is null and V.NAME_ like '"
          + MeterNotes.PREFIX
          + "%'";
  private static final String WITH_WORK =
      " and (exists (select 1 from {}ACT_RU_JOB J where J.PROCESS_INSTANCE_ID_ = P.ID_ and J.TYPE_ = 'message')"
          + " or exists (select 1 from {}ACT_RU_EXT_TASK T where T.EXECUTION_ID_ in"
          + " (select E.ID_ from {}ACT_RU_EXECUTION E where E.PROC_INST_ID_ = P.ID_))"
          + " or "
          + INCIDENT
          + ")";

  private final QosRuntime runtime;
  private final EngineTables tables;
  private int roundsLeft = ROUNDS;

  private record Row(String instance, @Nullable String text, boolean incident) {}

  public RunningSurvey(QosRuntime runtime, Connections database) {
    this.runtime = runtime;
    tables = new EngineTables(database);
  }

  /** Surveys in every so many rounds. Never throws. */
  public void round() {
    if (--roundsLeft <= 0) {
      survey();
    }
  }

  /** Never throws. A database that is down costs one time-out. */
  public void survey() {
    roundsLeft = ROUNDS;
    FaultLog.BACKGROUND.run(
        "look for running instances",
        () -> {
          for (LoadedDefinition definition : runtime.definitions.loaded()) {
            InstanceDocuments instances = definition.router().documents.instances;
            if (instances.needsSurvey()) {
              instances.survey(
                  () -> search(definition.source().id(), instances.countsWaits()), runtime.clock());
            }
          }
        });
  }

  private InstanceDocuments.Survey search(String definitionId, boolean all) {
    String from = FROM + (all ? "" : WITH_WORK);
    List<Row> rows =
        tables.query(
            "select P.ID_, V.TEXT_, case when "
                + INCIDENT
                + " then 1 else 0 end"
                + from
                + " order by P.ID_",
            List.of(definitionId),
            MOST_NOTES,
            row -> new Row(row.getString(1), row.getString(2), row.getInt(3) == 1));
    Map<String, InstanceDocuments.Running> found = new HashMap<>();
    for (Row row : rows) {
      var running =
          found.computeIfAbsent(
              row.instance,
              id -> new InstanceDocuments.Running(new InstanceRecord(), row.incident));
      MeterNotes.readInto(running.record(), row.instance, row.text);
    }
    long total = found.size();
    if (rows.size() == MOST_NOTES) {
      // The last one may lack some of its notes.
      found.remove(rows.get(MOST_NOTES - 1).instance);
      total =
          tables
              .query(
                  "select count(distinct P.ID_)" + from,
                  List.of(definitionId),
                  1,
                  row -> row.getLong(1))
              .get(0);
    }
    return new InstanceDocuments.Survey(List.copyOf(found.values()), total);
  }
}
