package org.qosbind.camunda;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.Gson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qosbind.camunda.testkit.TestEngine;
import org.qosbind.internal.runtime.testkit.Model;
import org.qosbind.internal.runtime.testkit.Step;

/** Deploys what the Modeler writes for a template: its id, and a property for every field. */
class ElementTemplatesTest {
  private static final List<Object> ENDPOINTS = new ArrayList<>();
  private static final Function<Field, String> UNTOUCHED = Field::value;
  private static TestEngine engine;

  record Template(String id, List<Field> properties) {}

  record Binding(String name) {}

  record Choice(String value) {}

  record Field(String value, String placeholder, List<Choice> choices, Binding binding) {
    String example() {
      if (choices != null) {
        return choices.get(choices.size() - 1).value();
      }
      return placeholder == null ? value : placeholder;
    }
  }

  @BeforeAll
  static void startEngine(@TempDir Path folder) throws IOException {
    Path catalog =
        Files.writeString(
            folder.resolve("catalog.csv"),
            "service,candidate,endpoint,cost,responseTime,availability\nsms,a,listed,0.01,50,1\n");
    engine = TestEngine.builder().plugin(plugin -> plugin.setCatalog(catalog.toString())).build();
    engine.delegate("send", task -> ENDPOINTS.add(task.getVariable("qosEndpoint")));
  }

  @AfterAll
  static void stopEngine() {
    engine.close();
  }

  @BeforeEach
  void reset() {
    engine.reset();
    ENDPOINTS.clear();
  }

  @ParameterizedTest
  @ValueSource(strings = {"bound-task", "catalog-task"})
  void everyExampleInTheFieldsDeploysAndBinds(String template) throws IOException {
    String definition = deploy(xml(template, Field::example, Field::example));

    engine.runtime().startProcessInstanceById(definition, Map.of("country", "DE"));

    assertThat(engine.qosBind().policy(definition).orElseThrow().constraints()).hasSize(5);
    assertThat(ENDPOINTS).singleElement().asString().matches("listed|https://[a-d].example/sms");
  }

  @Test
  void emptyFieldsCountAsAbsent() throws IOException {
    String definition = deploy(xml("bound-task", only("qos.candidate.a"), UNTOUCHED));

    engine.start(definition, 2);

    assertThat(engine.qosBind().candidates(definition, "task")).hasSize(1);
    assertThat(ENDPOINTS).containsExactly("https://a.example/sms", "https://a.example/sms");
  }

  @Test
  void aServiceIsEnoughForACatalogTask() throws IOException {
    engine.start(deploy(xml("catalog-task", only("qos.service"), only("qos.weight.cost"))));

    assertThat(ENDPOINTS).containsExactly("listed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"bound-task", "catalog-task"})
  void untouchedTemplatesLeaveTheProcessAlone(String template) throws IOException {
    String definition = deploy(xml(template, UNTOUCHED, UNTOUCHED));

    engine.start(definition);

    assertThat(engine.qosBind().policy(definition)).isEmpty();
    assertThat(ENDPOINTS).singleElement().isNull();
  }

  @Test
  void withoutATemplateAnEmptyValueIsAMistake() throws IOException {
    String unlinked =
        xml("bound-task", only("qos.candidate.a"), UNTOUCHED)
            .replaceAll("camunda:modelerTemplate='[^']*'", "");

    assertThatThrownBy(() -> deploy(unlinked)).hasMessageContaining("qos.candidate.b");
  }

  private static Function<Field, String> only(String name) {
    return field -> field.binding().name().equals(name) ? field.example() : field.value();
  }

  private static String xml(
      String taskTemplate, Function<Field, String> inTask, Function<Field, String> inGoals)
      throws IOException {
    Template bound = template(taskTemplate);
    Step task = Step.service("task").implementation("camunda:delegateExpression='${send}'");
    for (Field field : bound.properties()) {
      task = task.property(field.binding().name(), inTask.apply(field).replace("'", "&apos;"));
    }
    Template goals = template("process-goals");
    Model model = Model.process("p").then(task.attribute(link(bound)));
    goals
        .properties()
        .forEach(field -> model.property(field.binding().name(), inGoals.apply(field)));
    return model.xml().replace("<process ", "<process " + link(goals) + " ");
  }

  private static String link(Template template) {
    return "camunda:modelerTemplate='" + template.id() + "'";
  }

  private static Template template(String name) throws IOException {
    Path file = Path.of("../modeler/qosbind-" + name + ".json");
    return new Gson().fromJson(Files.readString(file), Template.class);
  }

  private static String deploy(String xml) {
    return engine.deploy(engine.deployment().addString("p.bpmn", xml));
  }
}
