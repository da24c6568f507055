package org.qosbind.internal.cli;

import java.io.IOException;
import java.io.PrintWriter;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.report.Frontier;
import org.qosbind.internal.study.Study;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "pareto", description = "Prints the frontier between the means of two attributes.")
final class ParetoCommand extends ReportCommand {
  @Option(
      names = "--between",
      paramLabel = "X,Y",
      description = "The two attributes. Default: cost,responseTime.")
  private String between = "cost,responseTime";

  @Option(names = "--points", paramLabel = "N", description = "The most points. Default: 11.")
  private int points = 11;

  @Option(names = "--csv", description = "Print CSV instead of tables.")
  private boolean csv;

  @Override
  void checkUsage() {
    if (between.split(",", -1).length != 2) {
      throw wrongUsage("--between needs two attributes, such as cost,responseTime.");
    }
    if (points < 2 || points > Frontier.MOST_POINTS) {
      throw wrongUsage("--points must be from 2 to " + Frontier.MOST_POINTS + ".");
    }
    if (csv && json) {
      throw wrongUsage("Choose either --csv or --json.");
    }
  }

  @Override
  Study study(ProcessModel process, Approach approach) {
    String[] axes = between.split(",", -1);
    return Study.pareto(process, axes[0].strip(), axes[1].strip(), points, approach);
  }

  @Override
  void print(Results results, PrintWriter out) throws IOException {
    if (!csv) {
      super.print(results, out);
      return;
    }
    CsvReport.print(results, out);
    results.render(
        study -> Wording.findings(study.outcome()),
        lines -> lines.forEach(console().getErr()::println));
  }
}
