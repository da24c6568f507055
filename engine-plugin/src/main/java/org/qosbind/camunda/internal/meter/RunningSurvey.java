package org.qosbind.camunda.internal.meter;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  private static final int MOST_NOTES = 5000;

  private static final String INCIDENT =
      "exists (select 1 from {}ACT_RU_INCIDENT I where I.PROC_INST_ID_ = P.ID_)";
  private static final String NOTE = " and V.NAME_ like '" + MeterNotes.PREFIX + "%'";
  private static final String OWN_NOTES =
      " join {}ACT_RU_VARIABLE V on V.EXECUTION_ID_ = P.ID_" + NOTE;
  private static final String CALLED_NOTES =
      " join {}ACT_RU_EXECUTION C on C.ROOT_PROC_INST_ID_ = P.ID_ and C.PARENT_ID_ is null and C.ID_ <> P.ID_"
          + " join {}ACT_RU_VARIABLE V on V.EXECUTION_ID_ = C.ID_"
          + NOTE;
  private static final String INSTANCES = " where P.PROC_DEF_ID_ = ? and P.PARENT_ID_ is null";

  /** In the instance itself, or in one that it has called if it is the outermost. */
  private static final String WITH_WORK =
      Stream.of(
              "{}ACT_RU_EXECUTION E join %s and E.PROC_INST_ID_ = P.ID_",
              "{}ACT_RU_EXECUTION R join {}ACT_RU_EXECUTION E on E.PROC_INST_ID_ = R.ID_ join %s and R.ROOT_PROC_INST_ID_ = P.ID_")
          .flatMap(
              executions ->
                  Stream.of(
                      executions.formatted(
                          "{}ACT_RU_JOB J on J.EXECUTION_ID_ = E.ID_ where (J.TYPE_ = 'message' or J.EXCEPTION_STACK_ID_ is not null)"),
                      executions.formatted(
                          "{}ACT_RU_EXT_TASK T on T.EXECUTION_ID_ = E.ID_ where 1 = 1")))
          .map(work -> "exists (select 1 from " + work + ")")
          .collect(Collectors.joining(" or ", " and (", " or " + INCIDENT + ")"));

  private final QosRuntime runtime;
  private final EngineTables tables;
  private int roundsLeft = ROUNDS;

  private record Row(String instance, String holder, @Nullable String text, boolean incident) {}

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
    String where = INSTANCES + (all ? "" : WITH_WORK);
    List<Row> rows = notes(definitionId, OWN_NOTES + where);
    Map<String, InstanceDocuments.Running> found = new HashMap<>();
    for (Row row : rows) {
      var running =
          found.computeIfAbsent(
              row.instance,
              id -> new InstanceDocuments.Running(new InstanceRecord(), row.incident));
      MeterNotes.readInto(running.record(), row.holder, row.text);
    }
    long total = found.size();
    if (rows.size() == MOST_NOTES) {
      // The last one may lack its latest note.
      found.remove(rows.get(MOST_NOTES - 1).instance);
      total =
          tables
              .query(
                  "select count(distinct P.ID_) from {}ACT_RU_EXECUTION P" + OWN_NOTES + where,
                  List.of(definitionId),
                  1,
                  row -> row.getLong(1))
              .get(0);
    }
    // A called instance may have waited, so only the time since it last moved is surely work.
    for (Row row :
        all || found.isEmpty() ? List.<Row>of() : notes(definitionId, CALLED_NOTES + where)) {
      InstanceRecord called = new InstanceRecord();
      MeterNotes.readInto(called, row.holder, row.text);
      Optional.ofNullable(found.get(row.instance))
          .ifPresent(running -> running.record().seenWith(called));
    }
    return new InstanceDocuments.Survey(List.copyOf(found.values()), total);
  }

  private List<Row> notes(String definitionId, String which) {
    return tables.query(
        "select P.ID_, V.EXECUTION_ID_, V.TEXT_, case when "
            + INCIDENT
            + " then 1 else 0 end from {}ACT_RU_EXECUTION P"
            + which
            + " order by P.ID_",
        List.of(definitionId),
        MOST_NOTES,
        row -> new Row(row.getString(1), row.getString(2), row.getString(3), row.getInt(4) == 1));
  }
}
