package org.qosbind;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Compares random flows of five invokes with playing out each combination of their conditions. */
class RandomLinksTest {
  private static final int TASKS = 5;

  /** All conditional links out of one task have the same condition, which holds half the time. */
  private record Link(int source, int target, boolean conditional) {
    String name() {
      return "l" + source + target;
    }
  }

  private record Flow(List<Link> links, int joinsAll) {
    List<Link> into(int task) {
      return links.stream().filter(link -> link.target == task).toList();
    }

    boolean needsAll(int task) {
      return (joinsAll >> task & 1) == 1;
    }
  }

  @Test
  void visitsAreExactAndTimeIsExactUnlessAWarningCallsItABound() {
    Random random = new Random(4);
    int bounds = 0;
    for (int round = 0; round < 150; round++) {
      Flow flow = draw(random);
      double[] visits = new double[TASKS];
      double time = 0;
      for (int conditions = 0; conditions < 1 << TASKS; conditions++) {
        time += play(flow, conditions, visits) / (1 << TASKS);
      }

      Result result = Bpel.plan(xml(flow));

      for (int task = 0; task < TASKS; task++) {
        assertThat(result.visits().get(name(task)))
            .as("%s", flow)
            .isCloseTo(visits[task] / (1 << TASKS), within(1e-9));
      }
      boolean bound = result.warnings().toString().contains("upper bound");
      bounds += bound ? 1 : 0;
      assertThat(result.expected().get("responseTime"))
          .as("%s", flow)
          .isBetween(time - 1e-6, bound ? Double.MAX_VALUE : time + 1e-6);
    }
    assertThat(bounds).as("both kinds occur").isBetween(1, 100);
  }

  private static Flow draw(Random random) {
    List<Link> links = new ArrayList<>();
    for (int target = 1; target < TASKS; target++) {
      for (int source = 0; source < target; source++) {
        if (random.nextInt(5) < 2) {
          links.add(new Link(source, target, random.nextBoolean()));
        }
      }
    }
    return new Flow(links, random.nextInt(1 << TASKS));
  }

  /** Counts the tasks that run, and returns when the last one ends. */
  private static double play(Flow flow, int conditions, double[] visits) {
    boolean[] runs = new boolean[TASKS];
    double[] ends = new double[TASKS];
    double last = 0;
    for (int task = 0; task < TASKS; task++) {
      List<Link> incoming = flow.into(task);
      int holding = 0;
      for (Link link : incoming) {
        boolean open = !link.conditional || (conditions >> link.source & 1) == 1;
        holding += runs[link.source] && open ? 1 : 0;
        ends[task] = Math.max(ends[task], ends[link.source]);
      }
      runs[task] = holding == incoming.size() || (holding > 0 && !flow.needsAll(task));
      if (runs[task]) {
        visits[task]++;
        ends[task] += 10 << task;
      }
      last = Math.max(last, ends[task]);
    }
    return last;
  }

  private static String xml(Flow flow) {
    String[] calls = new String[TASKS];
    for (int task = 0; task < TASKS; task++) {
      StringBuilder sources = new StringBuilder();
      for (Link link : flow.links) {
        if (link.source == task) {
          String condition = link.conditional ? Bpel.tag("transitionCondition", "$go") : "";
          sources.append(Bpel.tag("source linkName='" + link.name() + "'", condition));
        }
      }
      String incoming = names(flow.into(task));
      String join = flow.needsAll(task) ? "$" + incoming.replace(" ", " and $") : "";
      String targets = incoming.isEmpty() ? "" : Bpel.to(incoming, join);
      // Backwards, so that the file's order is of no help.
      calls[TASKS - 1 - task] =
          Bpel.call(name(task), targets, Bpel.tag("sources", sources.toString()));
    }
    return Bpel.flow(names(flow.links), calls);
  }

  private static String names(List<Link> links) {
    return links.stream().map(Link::name).collect(Collectors.joining(" "));
  }

  private static String name(int task) {
    return Character.toString('a' + task);
  }
}
