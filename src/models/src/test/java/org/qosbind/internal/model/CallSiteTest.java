package org.qosbind.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.internal.model.catalog.Catalog;

class CallSiteTest {
  @ParameterizedTest
  @ValueSource(strings = {"camunda", "operaton"})
  void theCalledVersionIsReadInEitherEnginesNamespace(String engine) {
    String xml =
        """
        <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'
            xmlns:x='http://%s.org/schema/1.0/bpmn'>
          <process id='p'>
            <startEvent id='start'/>
            <sequenceFlow id='first' sourceRef='start' targetRef='task'/>
            <serviceTask id='task'><extensionElements><x:properties>
              <x:property name='qos.candidate.a' value='url cost=1'/>
            </x:properties></extensionElements></serviceTask>
            <sequenceFlow id='second' sourceRef='task' targetRef='call'/>
            <callActivity id='call' calledElement='other' x:calledElementBinding='version'
                x:calledElementVersion='2'/>
          </process>
        </definitions>"""
            .formatted(engine);
    List<String> asked = new ArrayList<>();

    ModelReader.read(
        "p.bpmn",
        xml.getBytes(UTF_8),
        Catalog.EMPTY,
        site -> {
          asked.add(site.binding() + " " + site.version());
          return Optional.empty();
        });

    assertThat(asked).containsOnly("version 2");
  }
}
