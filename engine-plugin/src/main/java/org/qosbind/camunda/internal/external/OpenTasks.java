package org.qosbind.camunda.internal.external;

import java.util.Date;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.EngineTables;
import org.qosbind.camunda.internal.access.ExternalCall;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.internal.runtime.store.jdbc.Connections;
import org.qosbind.internal.runtime.worker.Workers;

/**
 * Reads the bound external tasks that a worker has or could get. The engine's queries can neither
 * join a task's variables nor go on after a given task, so this is SQL. It only reads.
 */
record OpenTasks(Connections database) {
  private static final String FROM =
      " from {}ACT_RU_EXT_TASK T join {}ACT_RU_VARIABLE C"
          + " on C.EXECUTION_ID_ = T.EXECUTION_ID_ and C.NAME_ = '"
          + ExternalCall.VARIABLE
          + "'";

  private static final String PAGE =
      "select T.ID_, T.TOPIC_NAME_, T.LOCK_EXP_TIME_, C.TEXT_, E.TEXT_"
          + FROM
          + " left join {}ACT_RU_VARIABLE E on E.EXECUTION_ID_ = T.EXECUTION_ID_ and E.NAME_ = '"
          + TaskVariables.ENDPOINT
          + "' where T.PROC_DEF_ID_ = ? and T.ACT_ID_ = ?"
          + " and (T.SUSPENSION_STATE_ is null or T.SUSPENSION_STATE_ = 1)"
          + " and (T.RETRIES_ is null or T.RETRIES_ > 0)";

  /** One task, with the texts of its {@link ExternalCall} and its endpoint. */
  record Row(
      String id,
      String topic,
      @Nullable Date lockedUntil,
      String call,
      @Nullable String endpoint) {}

  /** The bound tasks of which any is open. */
  List<Workers.Key> kinds() {
    return new EngineTables(database)
        .query(
            "select distinct T.PROC_DEF_ID_, T.ACT_ID_" + FROM,
            List.of(),
            0,
            row -> new Workers.Key(row.getString(1), row.getString(2)));
  }

  /** By id, from the start or after the given one. */
  List<Row> page(Workers.Key key, @Nullable String after, int most) {
    return new EngineTables(database)
        .query(
            PAGE + (after == null ? "" : " and T.ID_ > ?") + " order by T.ID_",
            after == null
                ? List.of(key.definitionId(), key.task())
                : List.of(key.definitionId(), key.task(), after),
            most,
            row ->
                new Row(
                    row.getString(1),
                    row.getString(2),
                    row.getTimestamp(3),
                    Objects.requireNonNullElse(row.getString(4), ""),
                    row.getString(5)));
  }
}
