package org.qosbind.internal.cli;

import static org.qosbind.internal.model.text.Text.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qosbind.Status;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.policy.PlanningException;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.report.LinearProgram;
import org.qosbind.internal.report.Review;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "export",
    description = "Prints the linear program of one process, for another solver.")
final class ExportCommand extends ModelCommand {
  enum Format {
    MPS,
    LP
  }

  @Option(names = "--format", paramLabel = "FORMAT", description = "mps (the default) or lp.")
  private Format format = Format.MPS;

  @Option(
      names = "--process",
      paramLabel = "ID",
      description = "Which process, if there are several.")
  private @Nullable String id;

  @Override
  public Integer call() throws IOException {
    List<ProcessModel> processes = new ArrayList<>();
    List<Finding> errors = new ArrayList<>();
    each(file -> errors.addAll(file.errors()), processes::add);
    List<ProcessModel> chosen =
        processes.stream().filter(p -> id == null || p.id().equals(id)).toList();
    chosen.forEach(process -> errors.addAll(process.errors()));
    if (errors.isEmpty()) {
      if (chosen.size() != 1) {
        String ids = processes.stream().map(p -> quote(p.id())).collect(Collectors.joining(", "));
        throw wrongUsage(
            "export needs exactly one process with a bound task, but %d match.%s"
                .formatted(
                    chosen.size(),
                    ids.isEmpty() ? "" : " Give one file, and --process with one of " + ids + "."));
      }
      try {
        export(chosen.get(0));
      } catch (PlanningException e) {
        errors.add(chosen.get(0).finding("cannot be exported: " + e.getMessage()));
      }
    }
    errors.forEach(error -> console().getErr().println("error: " + error.toString()));
    return Main.exitCode(errors.isEmpty() ? Status.SOLVED : Status.INVALID);
  }

  private void export(ProcessModel process) throws IOException {
    Problem problem = process.problem();
    LinearProgram program = LinearProgram.of(problem);
    if (format == Format.MPS) {
      program.writeMps(console().getOut());
    } else {
      program.writeLp(console().getOut());
    }
    List<Finding> warnings = new ArrayList<>(process.warnings());
    for (Constraint constraint : problem.goals().constraints()) {
      if (!Review.isLinear(problem, constraint)) {
        String cause = " is not linear. The program bounds a long-run aggregate in its place.";
        warnings.add(process.finding(quote(constraint.name()) + cause));
      }
    }
    warnings.forEach(warning -> console().getErr().println("warning: " + warning.toString()));
  }
}
