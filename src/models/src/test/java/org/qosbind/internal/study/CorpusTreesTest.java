package org.qosbind.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.qosbind.internal.study.Processes.call;
import static org.qosbind.internal.study.Processes.notes;
import static org.qosbind.internal.study.Processes.process;
import static org.qosbind.internal.study.Processes.task;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.Corpus;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;

class CorpusTreesTest {
  private static final Pattern CALLED = Pattern.compile("calledElement=\"([\\w.-]+)\"");
  private static final Pattern START = Pattern.compile("<(\\w+:)?startEvent ");

  private final List<Path> files = Corpus.files(".bpmn");

  @BeforeEach
  void needsTheFolder() {
    assumeFalse(files.isEmpty(), "There is no folder of real models");
  }

  /** Most of the processes that they call are not in the folder, so those get a stand-in. */
  @Test
  void realModelsThatCallEachOtherPlanTogether() {
    List<ProcessModel> trees = new ArrayList<>();
    for (List<Path> project : files.stream().collect(groupingBy(Corpus::project)).values()) {
      List<byte[]> contents = new ArrayList<>(project.stream().map(Corpus::steering).toList());
      Set<String> missing = new TreeSet<>();
      for (byte[] content : contents) {
        CALLED.matcher(new String(content, UTF_8)).results().forEach(m -> missing.add(m.group(1)));
      }
      read(contents).forEach(process -> missing.remove(process.id()));
      String choice = task("cost=1 responseTime=200", "cost=3 responseTime=100");
      missing.forEach(key -> contents.add(Processes.file(process(key, "", choice))));
      read(contents).stream().filter(process -> !process.steered().isEmpty()).forEach(trees::add);
    }

    assertThat(trees).isNotEmpty().allSatisfy(CorpusTreesTest::visits);
  }

  @Test
  void everyRealModelCanBeSteered() {
    String goals = notes("weight.cost=1");
    for (Path file : files) {
      byte[] content = Corpus.steering(file);
      boolean oneStart = START.matcher(new String(content, UTF_8)).results().count() == 1;
      for (ProcessModel alone : read(List.of(content))) {
        byte[] caller = Processes.file(process("outer", goals, call(alone.id(), "steer=true")));
        ProcessModel tree = read(List.of(caller, content)).get(0);
        if (oneStart && !alone.boundTasks().isEmpty()) {
          Map<String, Double> steered = visits(tree);
          visits(alone)
              .forEach(
                  (task, own) ->
                      assertThat(steered.get("s1/" + task)).isCloseTo(own, within(1e-9)));
        } else if (!tree.steered().isEmpty()) {
          visits(tree);
        }
      }
    }
  }

  private static List<ProcessModel> read(List<byte[]> contents) {
    List<Sources.File> models = new ArrayList<>();
    contents.forEach(bytes -> models.add(new Sources.File(models.size() + ".bpmn", () -> bytes)));
    List<ProcessModel> processes = new ArrayList<>();
    for (ModelFile file : new Sources(models, null, List.of(), List.of(), List.of()).load()) {
      assertThat(file.errors()).isEmpty();
      processes.addAll(file.processes());
    }
    for (ProcessModel process : processes) {
      assertThat(process.errors()).isEmpty();
      assertThat(process.warnings()).noneMatch(w -> w.message().contains("would be an error"));
    }
    return processes;
  }

  private static Map<String, Double> visits(ProcessModel process) {
    Plan.Solved plan = (Plan.Solved) Planner.plan(process.problem());
    assertThat(plan.visits()).as(process.id()).containsOnlyKeys(process.boundTasks());
    assertThat(plan.expected().values()).allMatch(Double::isFinite);
    return plan.visits();
  }
}
