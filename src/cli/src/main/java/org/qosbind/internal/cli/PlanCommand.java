package org.qosbind.internal.cli;

import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;
import picocli.CommandLine.Command;

@Command(
    name = "plan",
    description = "Prints the best policy for each process that has a bound task.")
final class PlanCommand extends ReportCommand {
  @Override
  Study study(ProcessModel process, Approach approach) {
    return Study.of(PlanOutcome.plan(process, approach));
  }
}
