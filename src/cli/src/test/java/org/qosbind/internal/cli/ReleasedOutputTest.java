package org.qosbind.internal.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qosbind.release.ReleasedJson;

/** Users' scripts read the JSON and the exit codes of the last release. */
class ReleasedOutputTest {
  /** Arguments are parted by spaces. In one, {@code _} is a space and {@code @} the folder. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plan               | plan @notify.bpmn
          plan-catalog       | plan @notify-by-service.bpmn --catalog @catalog.csv
          plan-bpel          | plan @loan.bpel --catalog @loan.csv --annotations @loan.qos
          plan-share-limits  | plan @examples/share-limits-21.bpmn
          plan-promise       | plan @notify.bpmn --constraint quick=75%_responseTime_<=_100
          plan-static        | plan @notify.bpmn --method exact
          plan-capacity      | plan @notify.bpmn --set qos.arrivalRate=200/s --set notify.qos.candidate.cheap=url_cost=0.01_responseTime=150_capacity=50/s
          plan-budget        | plan @notify.bpmn --constraint budget=total_cost_<=_500_per_month
          plan-infeasible    | plan @notify.bpmn --constraint price=mean_cost_<=_0.015
          plan-bad-value     | plan @notify.bpmn --weight cost=much
          plan-bad-override  | plan @notify.bpmn --set nobody.qos.probability=30%
          plan-bad-file      | plan @missing.bpmn @notify.bpmn
          plan-no-catalog    | plan @notify-by-service.bpmn
          analyze            | analyze @notify.bpmn
          analyze-promise    | analyze @notify.bpmn --constraint quick=always_responseTime_<=_100
          analyze-infeasible | analyze @notify.bpmn --constraint quick=always_responseTime_<=_10
          analyze-bad-value  | analyze @notify.bpmn --constraint quick=soon
          pareto             | pareto @notify.bpmn --points 3
          pareto-promise     | pareto @notify.bpmn --points 2 --constraint quick=75%_responseTime_<=_100
          pareto-infeasible  | pareto @notify.bpmn --constraint quick=always_responseTime_<=_10
          pareto-bad-axis    | pareto @notify.bpmn --between cost,reputation
          """)
  void keepsWhatTheReleasePrinted(String name, String command) throws IOException {
    Run run =
        Run.run(
            Stream.of((command + " --json").split(" "))
                .map(argument -> argument.replace('_', ' ').replace("@", Run.FILES))
                .toArray(String[]::new));

    ObjectMapper json = new ObjectMapper();
    ObjectNode today = json.createObjectNode().put("exitCode", run.code());
    today.set("output", json.readTree(run.out()));
    ReleasedJson.assertKept(name, today, "solveMillis");
  }
}
