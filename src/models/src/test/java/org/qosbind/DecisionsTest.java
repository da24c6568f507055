package org.qosbind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DecisionsTest {
  private static Models models() {
    String process =
        """
        <process name="p" xmlns="http://docs.oasis-open.org/wsbpel/2.0/process/executable">
          <invoke name="notify" partnerLink="sms" operation="send"/>
        </process>""";
    String catalog =
        "service,candidate,endpoint,cost,responseTime\nsms,fast,f,3,50\nsms,cheap,c,1,150";
    return Models.create()
        .file("p.bpel", process.getBytes(StandardCharsets.UTF_8))
        .catalog("c.csv", catalog.getBytes(StandardCharsets.UTF_8))
        .weight("cost", 1)
        .constraint("quick", "80% responseTime <= 100");
  }

  @Test
  void anAnalysisSetsWholeBindingsBesideTheStaticOne() {
    Analysis analysis = models().read().get(0).analyze();

    assertThat(analysis.result().bindings()).hasSize(2);
    assertThat(analysis.result().utility()).isCloseTo(0.2, within(1e-6));
    assertThat(analysis.instances().get("quick").kept()).isCloseTo(0.8, within(1e-6));
    assertThat(analysis.instances().get("quick").worstDeviation()).isEqualTo(50);
    assertThat(analysis.bestStatic().orElseThrow().instances().get("quick").quantile(1))
        .isEqualTo(50);
  }

  @Test
  void whatIfsAndMethodsChangeThePlan() {
    assertThat(
            Stream.of(
                    models().dropConstraint("quick"),
                    models().candidate("sms", "cheap", "responseTime", "90ms"),
                    models().method("exact"))
                .map(models -> models.read().get(0).plan().utility()))
        .containsExactly(1.0, 1.0, 0.0);
  }

  @Test
  void aFrontierEndsWhereAPromiseStopsIt() {
    Model model = models().read().get(0);

    assertThat(model.pareto("cost", "responseTime", 3))
        .extracting(point -> Math.round(point.expected().get("responseTime")))
        .containsExactly(70L, 60L, 50L);
    assertThat(model.pareto("cost", "speed", 3))
        .extracting(Result::status)
        .containsExactly(Status.INVALID);
  }
}
