package org.qosbind.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.OptionalDouble;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.ExpressionsBasedModel.FileFormat;
import org.ojalgo.optimisation.Optimisation;
import org.qosbind.internal.lp.Simplex;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.planning.Problems;
import org.qosbind.internal.planning.RandomProblems;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.problem.Attribute;
import org.qosbind.internal.problem.Problem;
import org.qosbind.internal.problem.Scope;

class LinearProgramTest {
  @Property(tries = 60, seed = "1")
  void bothFilesReadBackWithThePlannersOptimum(@ForAll long seed) throws IOException {
    Problem problem = RandomProblems.of(seed, 8, 5, true);
    Plan plan = Planner.plan(problem);
    for (FileFormat format : List.of(FileFormat.LP, FileFormat.MPS)) {
      OptionalDouble read = utility(text(problem, format), format);
      assertThat(read.isPresent()).isEqualTo(plan instanceof Plan.Solved);
      if (plan instanceof Plan.Solved solved) {
        assertThat(read.getAsDouble()).isCloseTo(solved.utility(), within(1e-6));
      }
    }
  }

  @Test
  void usersNamesStayInOneLineComments() throws IOException {
    String name = "odd\r\nEnd\u2028ENDATA " + "é".repeat(500);
    Problems problems = new Problems().weigh(Attribute.COST, 1);
    problems.atMost(name, Scope.ALWAYS, Attribute.RESPONSE_TIME, 100);
    Problem problem =
        problems.problem(problems.task(name, Problems.candidate(name, 3, 50), Problems.SLOW));
    for (FileFormat format : List.of(FileFormat.LP, FileFormat.MPS)) {
      String text = text(problem, format);
      assertThat(text.lines()).allMatch(line -> line.matches("[ -~]{1,255}"));
      assertThat(text.lines().filter(line -> line.contains("odd")))
          .isNotEmpty()
          .allMatch(line -> line.startsWith(format == FileFormat.LP ? "\\ " : "* "));
      assertThat(text).contains("limit1 is a linear relaxation");
      assertThat(utility(text, format)).hasValueCloseTo(0.5, within(1e-9));
    }
  }

  private static String text(Problem problem, FileFormat format) throws IOException {
    StringBuilder text = new StringBuilder();
    if (format == FileFormat.LP) {
      LinearProgram.of(problem).writeLp(text);
    } else {
      LinearProgram.of(problem).writeMps(text);
    }
    return text.toString();
  }

  private static OptionalDouble utility(String text, FileFormat format) {
    Simplex.silence();
    Optimisation.Environment environment = Optimisation.newEnvironment();
    environment.clearPresolvers();
    ExpressionsBasedModel model =
        environment.parse(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), format);
    model.options.linear().primal();
    Optimisation.Result result = format == FileFormat.LP ? model.maximise() : model.minimise();
    return result.getState().isOptimal()
        ? OptionalDouble.of((format == FileFormat.LP ? 1 : -1) * result.getValue())
        : OptionalDouble.empty();
  }
}
