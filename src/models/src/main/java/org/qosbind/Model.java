package org.qosbind;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.report.LinearProgram;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;

/** One process as it was read, or a file that could not be read. Immutable and thread-safe. */
public final class Model {
  private final ModelFile file;
  private final @Nullable ProcessModel process;
  private final Approach approach;

  private Model(ModelFile file, @Nullable ProcessModel process, Approach approach) {
    this.approach = approach;
    this.file = file;
    this.process = process;
  }

  static List<Model> allIn(ModelFile file, Approach approach) {
    List<Model> models = new ArrayList<>();
    if (!file.errors().isEmpty() || !unplanned(file).isEmpty()) {
      models.add(new Model(file, null, approach));
    }
    file.toPlan().forEach(process -> models.add(new Model(file, process, approach)));
    return models;
  }

  /** The warnings that no process to be planned shows. */
  private static List<Finding> unplanned(ModelFile file) {
    List<Finding> warnings = new ArrayList<>(file.warnings());
    if (file.toPlan().isEmpty()) {
      warnings.addAll(file.idleGoals());
    }
    return warnings;
  }

  /** The file's name as it was given. */
  public String file() {
    return file.file();
  }

  /** The process's id; empty where this stands for a file's mistakes or warnings. */
  public Optional<String> id() {
    return Optional.ofNullable(process).map(ProcessModel::id);
  }

  /** The mistakes found in reading, each a line that names the place and the cause. */
  public List<String> errors() {
    return lines(process == null ? file.errors() : process.errors());
  }

  /** What reading assumed, left out or could only bound, each on one line. */
  public List<String> warnings() {
    return lines(process == null ? unplanned(file) : process.warnings());
  }

  /** Computes the best policy on the calling thread, anew at each call. */
  public Result plan() {
    return new Result(
        process == null ? PlanOutcome.unreadable(file) : PlanOutcome.plan(process, approach));
  }

  /** Plans, and works out how single instances fare. That takes several solves. */
  public Analysis analyze() {
    return new Analysis(
        process == null
            ? Study.of(PlanOutcome.unreadable(file))
            : Study.analyze(process, approach));
  }

  /**
   * The frontier between the means of two attributes. It takes the place of {@code mean}
   * constraints on these two; all others hold at every point.
   *
   * @param points the most points, from 2 to 1000
   * @return a result for each point, from the best {@code x} to the best {@code y}, whose gap is 1
   *     less its utility, as no better bound is known; or else one result that is not solved and
   *     says why
   */
  public List<Result> pareto(String x, String y, int points) {
    if (points < 2 || points > Frontier.MOST_POINTS) {
      throw new IllegalArgumentException("points must be from 2 to " + Frontier.MOST_POINTS);
    }
    if (process == null) {
      return List.of(plan());
    }
    Study study = Study.pareto(process, x, y, points, approach);
    return study.frontier() == null
        ? List.of(new Result(study.outcome()))
        : study.frontier().points().stream().map(p -> new Result(study.outcome().with(p))).toList();
  }

  /**
   * Writes the linear program in free MPS format. What is not linear, such as a promise for each
   * instance, stands in it as a bound on a long-run aggregate.
   *
   * @throws IllegalStateException if there are {@link #errors()}
   */
  public void writeMps(Appendable out) throws IOException {
    program().writeMps(out);
  }

  /** As {@link #writeMps}, in LP format. */
  public void writeLp(Appendable out) throws IOException {
    program().writeLp(out);
  }

  private LinearProgram program() {
    if (process == null || !errors().isEmpty()) {
      throw new IllegalStateException("There is no program: " + String.join(" ", plan().errors()));
    }
    return LinearProgram.of(process.problem());
  }

  static List<String> lines(List<Finding> findings) {
    return findings.stream().map(Finding::toString).toList();
  }

  @Override
  public String toString() {
    return file() + id().map(id -> ", process " + id).orElse("");
  }
}
