package org.qosbind.internal.cli;

import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.study.Study;
import picocli.CommandLine.Command;

@Command(
    name = "analyze",
    description = "Shows how single instances fare, under the policy and the best static binding.")
final class AnalyzeCommand extends ReportCommand {
  @Override
  Study study(ProcessModel process, Approach approach) {
    return Study.analyze(process, approach);
  }
}
