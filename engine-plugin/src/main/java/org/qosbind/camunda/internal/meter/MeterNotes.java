package org.qosbind.camunda.internal.meter;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.camunda.bpm.engine.impl.context.Context;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.CachedDbEntity;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.DbEntityCache;
import org.camunda.bpm.engine.impl.db.entitymanager.cache.DbEntityState;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.camunda.bpm.engine.impl.persistence.entity.VariableInstanceEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.internal.access.ListCodec;
import org.qosbind.camunda.internal.access.TaskVariables;
import org.qosbind.camunda.internal.access.VariableStores;
import org.qosbind.internal.runtime.meter.InstanceRecord;

/**
 * Keeps an instance's {@link InstanceRecord} in its variables, within one command. A note's text is
 * {@code <instance id> <execution id> <key>,<number>,...}.
 *
 * <p>Each note belongs to an execution, and only a transaction that changes that execution rewrites
 * it. So two transactions meet in a note only where they would conflict anyway.
 */
final class MeterNotes {
  static final String PREFIX = "qosbind.meter.";

  private static final Pattern TEXT = Pattern.compile("(\\S+) (\\S+) (\\S+)");

  /** Oracle's text column holds 2,000 characters; a longer record takes several notes. */
  private static final int MOST_CHARACTERS = 1200;

  /** An execution that fails again and again without moving gets no more notes than this. */
  private static final int MOST_NOTES = 8;

  private record Note(String name, String owner, InstanceRecord record) {}

  private final ExecutionEntity instance;
  private final List<Note> notes = new ArrayList<>();
  private final List<VariableInstanceEntity> hidden = new ArrayList<>();

  MeterNotes(ExecutionEntity instance) {
    this.instance = instance;
    for (VariableInstanceEntity variable : VariableStores.live(instance).values()) {
      Note note =
          variable.getName().startsWith(PREFIX)
              ? parse(instance.getId(), variable.getName(), variable.getTextValue())
              : null;
      if (note != null) {
        notes.add(note);
      }
    }
  }

  /** Adds a note's entries to the record of the instance in which it was found. */
  static void readInto(InstanceRecord record, String instanceId, @Nullable String text) {
    Note note = parse(instanceId, "", text);
    if (note != null) {
      record.merge(note.record);
    }
  }

  /** Anyone can edit or copy a variable, so this is null for what is no note of this instance. */
  private static @Nullable Note parse(String instanceId, String name, @Nullable String text) {
    Matcher parts = TEXT.matcher(String.valueOf(text));
    if (!parts.matches() || !parts.group(1).equals(word(instanceId))) {
      return null;
    }
    InstanceRecord record = new InstanceRecord();
    try {
      List<String> words = ListCodec.split(parts.group(3));
      for (int i = 1; i < words.size(); i += 2) {
        record.merge(words.get(i - 1), Double.parseDouble(words.get(i)));
      }
      return new Note(name, ListCodec.split(parts.group(2) + ",-").get(0), record);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  private static String word(String text) {
    return ListCodec.join(List.of(text));
  }

  /** Until {@link #show}, users' code finds the variables that it would without the plugin. */
  void hide() {
    Map<String, VariableInstanceEntity> variables = VariableStores.live(instance);
    notes.forEach(note -> hidden.add(Objects.requireNonNull(variables.remove(note.name))));
  }

  /** Before the flush. Returns whether the instance still runs; if not, its notes go with it. */
  boolean show() {
    boolean runs = !Context.getCommandContext().getDbEntityManager().isDeleted(instance);
    for (VariableInstanceEntity variable : hidden) {
      if (runs) {
        VariableStores.live(instance).put(variable.getName(), variable);
      } else {
        variable.delete();
      }
    }
    hidden.clear();
    return runs;
  }

  InstanceRecord all() {
    InstanceRecord all = new InstanceRecord();
    notes.forEach(note -> all.merge(note.record));
    return all;
  }

  private boolean isFull(String executionId) {
    return notes.stream().filter(note -> note.owner.equals(executionId)).count() >= MOST_NOTES;
  }

  /**
   * Joins the notes that this transaction may rewrite, and stores them with a change.
   *
   * @param anchor the execution that the transaction is about, for when it changes none
   */
  void write(String anchor, Consumer<InstanceRecord> change) {
    DbEntityCache cache = Context.getCommandContext().getDbEntityManager().getDbEntityCache();
    boolean full = isFull(anchor);
    List<Note> own =
        notes.stream()
            .filter(
                note ->
                    (full && note.owner.equals(anchor))
                        || changes(cache.getCachedEntity(ExecutionEntity.class, note.owner)))
            .toList();
    InstanceRecord record = new InstanceRecord();
    own.forEach(note -> record.merge(note.record));
    change.accept(record);
    String head = word(instance.getId()) + " " + word(outermostChanged(cache).orElse(anchor)) + " ";
    Iterator<Note> reused = own.iterator();
    for (String text : texts(record)) {
      TaskVariables.storeQuietly(
          instance,
          reused.hasNext() ? reused.next().name : PREFIX + UUID.randomUUID(),
          head + text);
    }
    reused.forEachRemaining(note -> TaskVariables.removeQuietly(instance, note.name));
  }

  private static boolean changes(@Nullable CachedDbEntity execution) {
    return execution != null
        && (execution.getEntityState() != DbEntityState.PERSISTENT || execution.isDirty());
  }

  private Optional<String> outermostChanged(DbEntityCache cache) {
    if (changes(cache.getCachedEntity(instance))) {
      return Optional.of(instance.getId());
    }
    Map<String, ExecutionEntity> changed = new TreeMap<>();
    for (ExecutionEntity execution : cache.getEntitiesByType(ExecutionEntity.class)) {
      if (instance.getId().equals(execution.getProcessInstanceId())
          && !cache.isDeleted(execution)
          && changes(cache.getCachedEntity(execution))) {
        changed.put(execution.getId(), execution);
      }
    }
    return changed.values().stream()
        .filter(execution -> !changed.containsKey(execution.getParentId()))
        .map(ExecutionEntity::getId)
        .findFirst();
  }

  private static List<String> texts(InstanceRecord record) {
    List<String> texts = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    record
        .entries()
        .forEach(
            (key, value) -> {
              if (text.length() > MOST_CHARACTERS) {
                texts.add(text.toString());
                text.setLength(0);
              }
              long whole = value.longValue();
              text.append(word(key))
                  .append(',')
                  .append((double) whole == value ? Long.toString(whole) : value.toString())
                  .append(',');
            });
    texts.add(text.toString());
    return texts;
  }
}
