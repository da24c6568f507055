package org.qosbind.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Resolves call activities among files. A call looks in its own file first. For one use. */
final class Linker {
  private final Map<ProcessModel, ModelFile> homes = new HashMap<>();
  private final Function<CallSite, List<ModelFile>> elsewhere;

  private Linker(Function<CallSite, List<ModelFile>> elsewhere) {
    this.elsewhere = elsewhere;
  }

  /**
   * The same files, with their call activities' values and warnings.
   *
   * @param elsewhere the files in which to look for a process that the caller's file lacks
   */
  static List<ModelFile> link(
      List<ModelFile> files, Function<CallSite, List<ModelFile>> elsewhere) {
    Linker linker = new Linker(elsewhere);
    List<ProcessModel> callers = new ArrayList<>();
    for (ModelFile file : files) {
      file.processes().forEach(process -> linker.homes.put(process, file));
      file.processes().stream().filter(p -> !p.boundTasks().isEmpty()).forEach(callers::add);
    }
    CalledProcessValues calls = new CalledProcessValues(callers, linker::find);
    return files.stream()
        .map(
            f ->
                new ModelFile(
                    f.file(), f.processes().stream().map(calls::resolved).toList(), f.errors()))
        .toList();
  }

  private List<ProcessModel> find(ProcessModel caller, CallSite site) {
    List<ProcessModel> own = named(List.of(Objects.requireNonNull(homes.get(caller))), site.key());
    return own.isEmpty() ? named(elsewhere.apply(site), site.key()) : own;
  }

  private List<ProcessModel> named(List<ModelFile> files, String id) {
    List<ProcessModel> found = new ArrayList<>();
    for (ModelFile file : files) {
      file.named(id).forEach(process -> homes.put(process, file));
      found.addAll(file.named(id));
    }
    return found;
  }
}
