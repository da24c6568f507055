package org.qosbind.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.study.PlanOutcome;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A subcommand that works on models. */
abstract class ModelCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Mixin private Inputs inputs = new Inputs();

  /** The warnings of the files that have no result. */
  final List<Finding> unplanned = new ArrayList<>();

  CommandLine console() {
    return requireNonNull(spec).commandLine();
  }

  ParameterException wrongUsage(String message) {
    return new ParameterException(console(), message);
  }

  /** One result for each file with a mistake of its own and each process to plan, in order. */
  <T> List<T> each(Function<ModelFile, T> unreadable, Function<ProcessModel, T> work) {
    PrintWriter err = console().getErr();
    List<T> results = new ArrayList<>();
    for (ModelFile file : inputs.load()) {
      int before = results.size();
      if (!file.errors().isEmpty()) {
        results.add(unreadable.apply(file));
      }
      file.toPlan().forEach(process -> results.add(work.apply(process)));
      if (results.size() == before) {
        List<Finding> warnings = new ArrayList<>(file.warnings());
        file.processes().forEach(process -> warnings.addAll(process.warnings()));
        warnings.forEach(warning -> err.println("warning: " + warning.toString()));
        unplanned.addAll(warnings);
        err.println(new Finding(file.file(), "", "", PlanOutcome.NOTHING_TO_PLAN));
      }
    }
    return results;
  }
}
