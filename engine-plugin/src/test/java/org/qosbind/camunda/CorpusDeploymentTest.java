package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.camunda.bpm.engine.repository.ProcessDefinition;
import org.camunda.connect.plugin.impl.ConnectProcessEnginePlugin;
import org.junit.jupiter.api.Test;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.model.Corpus;

/** The job executor is off and nothing is started: real models hold scripts and URLs. */
class CorpusDeploymentTest {

  @Test
  void everyRealModelDeploysWithAPolicy() {
    List<Path> files = Corpus.files(".bpmn");
    assumeFalse(files.isEmpty(), "there is no folder of real models");
    Map<Path, String> faults = new TreeMap<>();
    int policies = 0;
    try (TestEngine engine =
        TestEngine.builder()
            .plugin(plugin -> plugin.setMeasure(true))
            .configure(c -> c.getProcessEnginePlugins().add(new ConnectProcessEnginePlugin()))
            .build()) {
      for (Path file : files) {
        try {
          policies += deploy(engine, file);
        } catch (RuntimeException e) {
          faults.put(file.getFileName(), e.toString());
        }
        engine.reset();
      }
    }
    assertThat(faults).isEmpty();
    assertThat(policies).isPositive();
  }

  private static int deploy(TestEngine engine, Path file) {
    var deployment =
        engine
            .deployment()
            .addInputStream("model.bpmn", new ByteArrayInputStream(Corpus.annotated(file)));
    List<ProcessDefinition> definitions =
        deployment.deployWithResult().getDeployedProcessDefinitions();
    List<ProcessPolicy> policies =
        Stream.ofNullable(definitions)
            .flatMap(List::stream)
            .flatMap(definition -> engine.qosBind().policy(definition.getId()).stream())
            .toList();
    assertThat(policies).as("%s", file).allMatch(p -> p.status() == ProcessPolicy.Status.OPTIMAL);
    return policies.size();
  }
}
