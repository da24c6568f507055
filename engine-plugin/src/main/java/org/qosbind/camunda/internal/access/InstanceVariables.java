package org.qosbind.camunda.internal.access;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.camunda.bpm.engine.impl.persistence.entity.ExecutionEntity;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.planning.PlanningInput.Place;
import org.qosbind.internal.runtime.routing.InstanceNotes;
import org.qosbind.internal.runtime.support.FaultLog;

/**
 * Keeps an instance's binding, detours, groups and failed calls in its variables, without history
 * or events. They commit with the instance and go with it, even if the plugin is removed.
 *
 * <p>Each note is a new variable with a name of its own, so parallel branches never write the same
 * row. Its text is {@code <instance id> <number> <task>,<candidate>,...}: a copy that reaches
 * another instance does not count there.
 */
public final class InstanceVariables implements InstanceNotes {
  private static final String BINDING = "qosbind.binding.";
  private static final String DETOUR = "qosbind.detour.";
  private static final String PIN = "qosbind.group.";
  private static final String PREFERENCE = "qosbind.preference.";

  private static final String FAILURES = "qosbind.failed.";
  private static final int LONGEST_GROUP = 64;
  private static final Pattern TEXT = Pattern.compile("(\\S+) (\\d{1,9}) (\\S+)");

  /** Oracle's text column holds 2,000 characters; a longer binding takes several notes. */
  private static final int MOST_CHARACTERS = 1800;

  private record Note(String name, int number, List<Place> places) {}

  private final ExecutionEntity execution;

  /** For any execution of the instance. */
  public InstanceVariables(ExecutionEntity execution) {
    this.execution = execution;
  }

  @Override
  public String id() {
    return execution.getProcessInstanceId();
  }

  @Override
  public Map<String, String> binding() {
    Map<String, String> binding = new LinkedHashMap<>();
    places(BINDING).forEach(place -> binding.putIfAbsent(place.task(), place.candidate()));
    return binding;
  }

  @Override
  public void bind(Map<String, String> candidates) {
    int number = next(read(BINDING));
    List<String> part = new ArrayList<>();
    int length = 0;
    for (var entry : candidates.entrySet()) {
      String pair = ListCodec.join(List.of(entry.getKey(), entry.getValue()));
      if (!part.isEmpty() && length + pair.length() > MOST_CHARACTERS) {
        write(newName(BINDING), number, String.join(",", part));
        part.clear();
        length = 0;
      }
      part.add(pair);
      length += pair.length() + 1;
    }
    if (!part.isEmpty()) {
      write(newName(BINDING), number, String.join(",", part));
    }
  }

  @Override
  public List<Place> detours() {
    return places(DETOUR);
  }

  @Override
  public void addDetour(Place place) {
    List<Note> notes = read(DETOUR);
    // Retries that go round and round reuse their notes.
    String name =
        notes.stream()
            .filter(note -> note.places().contains(place))
            .map(Note::name)
            .findFirst()
            .orElseGet(() -> newName(DETOUR));
    write(name, next(notes), ListCodec.join(List.of(place.task(), place.candidate())));
  }

  /** The candidate that the group is tied to, if it is. */
  public @Nullable String pin(String group) {
    return candidates(PIN, group).findFirst().orElse(null);
  }

  public void pin(String group, String candidate) {
    write(newName(PIN), next(read(PIN)), ListCodec.join(List.of(key(group), candidate)));
  }

  @Override
  public List<String> preferences(String group) {
    return candidates(PREFERENCE, group).toList();
  }

  @Override
  public void prefer(String group, List<String> candidates) {
    List<String> words = new ArrayList<>();
    for (String candidate : candidates) {
      List<String> pair = List.of(key(group), candidate);
      if (ListCodec.join(words).length() + ListCodec.join(pair).length() < MOST_CHARACTERS) {
        words.addAll(pair);
      }
    }
    if (!words.isEmpty()) {
      write(newName(PREFERENCE), next(read(PREFERENCE)), ListCodec.join(words));
    }
  }

  /** The candidates that have failed at a task, or at one copy of it, oldest first. */
  public List<String> failures(String task) {
    return read(FAILURES).stream()
        .filter(note -> isAbout(note, task))
        .flatMap(note -> ListCodec.split(note.places().get(0).candidate()).stream())
        .distinct()
        .toList();
  }

  /** Replaces them. Without any, no note stays. */
  public void setFailures(String task, List<String> candidates) {
    if (!candidates.equals(failures(task))) {
      read(FAILURES).stream()
          .filter(note -> isAbout(note, task))
          .forEach(
              note -> TaskVariables.removeQuietly(execution.getProcessInstance(), note.name()));
      if (!candidates.isEmpty()) {
        write(newName(FAILURES), 0, ListCodec.join(List.of(key(task), ListCodec.join(candidates))));
      }
    }
  }

  private static boolean isAbout(Note note, String task) {
    return !note.places().isEmpty() && note.places().get(0).task().equals(key(task));
  }

  private Stream<String> candidates(String kind, String group) {
    String key = key(group);
    return places(kind).stream().filter(place -> place.task().equals(key)).map(Place::candidate);
  }

  /** A group's name stands where other notes have a task, and must leave room for the rest. */
  static String key(String group) {
    return group.length() <= LONGEST_GROUP
        ? group
        : UUID.nameUUIDFromBytes(group.getBytes(StandardCharsets.UTF_8)).toString();
  }

  private static String newName(String kind) {
    return kind + UUID.randomUUID();
  }

  private static int next(List<Note> notes) {
    return notes.isEmpty() ? 0 : notes.get(notes.size() - 1).number() + 1;
  }

  private void write(String name, int number, String words) {
    String text = ListCodec.join(List.of(id())) + " " + number + " " + words;
    TaskVariables.storeQuietly(execution.getProcessInstance(), name, text);
  }

  private List<Place> places(String kind) {
    return read(kind).stream().flatMap(note -> note.places().stream()).toList();
  }

  /** Oldest first. Anyone can edit a variable, so what is no note of this instance is skipped. */
  private List<Note> read(String kind) {
    List<Note> notes = new ArrayList<>();
    for (var variable : VariableStores.live(execution.getProcessInstance()).values()) {
      if (variable.getName().startsWith(kind)) {
        Matcher text = TEXT.matcher(String.valueOf(variable.getTextValue()));
        if (text.matches() && text.group(1).equals(ListCodec.join(List.of(id())))) {
          FaultLog.TASKS.run(
              "read an instance's binding",
              () -> notes.add(note(variable.getName(), text.group(2), text.group(3))));
        }
      }
    }
    notes.sort(Comparator.comparingInt(Note::number).thenComparing(Note::name));
    return notes;
  }

  private static Note note(String name, String number, String pairs) {
    List<String> words = ListCodec.split(pairs);
    List<Place> places = new ArrayList<>();
    for (int i = 1; i < words.size(); i += 2) {
      places.add(new Place(words.get(i - 1), words.get(i)));
    }
    return new Note(name, Integer.parseInt(number), places);
  }
}
