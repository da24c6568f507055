package org.qosbind.internal.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.Entry;
import org.qosbind.internal.model.Finding;
import org.qosbind.internal.model.ModelFile;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The subcommand {@code plan}. */
@Command(
    name = "plan",
    description = "Prints the best policy for each process that has a bound task.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:All is solved.", "1:Something is infeasible.", "2:Bad input."})
final class PlanCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Mixin private Inputs inputs = new Inputs();

  @Option(names = "--json", description = "Print JSON instead of tables.")
  private boolean json;

  @Override
  public Integer call() throws JsonProcessingException {
    CommandLine console = requireNonNull(spec).commandLine();
    List<Entry> entries = new ArrayList<>();
    for (ModelFile file : inputs.load()) {
      int before = entries.size();
      if (!file.errors().isEmpty()) {
        entries.add(Entry.unreadable(file));
      }
      file.toPlan().forEach(process -> entries.add(Entry.plan(process)));
      if (entries.size() == before) {
        String note = "nothing to plan: no task has a qos.candidate.<id> or a qos.service.";
        file.processes().forEach(process -> process.warnings().forEach(console.getErr()::println));
        console.getErr().println(new Finding(file.file(), "", "", note));
      }
    }
    if (json) {
      PlanJson.print(entries, console.getOut());
    } else {
      PlanTables.print(entries, console.getOut());
    }
    return entries.stream().mapToInt(entry -> Statuses.exitCode(entry.status())).max().orElse(0);
  }
}
