package org.qosbind;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.Entry;
import org.qosbind.internal.model.Finding;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ProcessModel;

/** One process as it was read, or a file that could not be read. Immutable and thread-safe. */
public final class Model {
  private final ModelFile file;
  private final @Nullable ProcessModel process;

  private Model(ModelFile file, @Nullable ProcessModel process) {
    this.file = file;
    this.process = process;
  }

  static List<Model> allIn(ModelFile file) {
    List<Model> models = new ArrayList<>();
    if (!file.errors().isEmpty()) {
      models.add(new Model(file, null));
    }
    file.toPlan().forEach(process -> models.add(new Model(file, process)));
    return models;
  }

  /** The file's name as it was given. */
  public String file() {
    return file.file();
  }

  /** The process's id; empty where this stands for a file's mistakes. */
  public Optional<String> id() {
    return Optional.ofNullable(process).map(ProcessModel::id);
  }

  /** The mistakes found in reading, each a line that names the place and the cause. */
  public List<String> errors() {
    return lines(process == null ? file.errors() : process.errors());
  }

  /** What reading assumed, left out or could only bound, each on one line. */
  public List<String> warnings() {
    return process == null ? List.of() : lines(process.warnings());
  }

  /** Computes the best policy on the calling thread, anew at each call. */
  public Result plan() {
    return new Result(process == null ? Entry.unreadable(file) : Entry.plan(process));
  }

  static List<String> lines(List<Finding> findings) {
    return findings.stream().map(Finding::toString).toList();
  }

  @Override
  public String toString() {
    return file() + id().map(id -> ", process " + id).orElse("");
  }
}
