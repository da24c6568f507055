package org.qosbind.internal.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qosbind.internal.model.ModelFile;

/** The catalog is large, and its one faulty cell shows whether its rows were read. */
class DeferredCatalogTest {
  private static final String CATALOG =
      "service,candidate,endpoint,cost\nmail,a,x,1\nfax,a,x,free\n"
          + repeated(10_000, i -> "sms," + i + "," + "x".repeat(110) + ",1\n");

  private static String repeated(int times, IntFunction<String> part) {
    return IntStream.range(0, times).mapToObj(part).collect(Collectors.joining());
  }

  private static String property(String name, String value) {
    return "<c:property name='%s' value='%s'/>".formatted(name, value);
  }

  private static String model(int tasks, String service, String goals) {
    String step =
        """
        <sequenceFlow id='f%1$s' sourceRef='t%1$s' targetRef='t%2$s'/>
        <serviceTask id='t%2$s'><extensionElements>%3$s</extensionElements></serviceTask>
        """;
    return """
        <definitions xmlns='http://www.omg.org/spec/BPMN/20100524/MODEL'
            xmlns:c='http://camunda.org/schema/1.0/bpmn'>
          <process id='p'><extensionElements>%s</extensionElements><startEvent id='t0'/>%s</process>
        </definitions>
        """
        .formatted(
            goals,
            repeated(tasks, i -> step.formatted(i, i + 1, property("qos.service", service))));
  }

  /** As a pipe does, it gives its content once. */
  private static Sources.File file(String name, String text) {
    Deque<byte[]> content = new ArrayDeque<>(List.of(text.getBytes(UTF_8)));
    return new Sources.File(name, content::pop);
  }

  private static List<ModelFile> load(String... models) {
    List<Sources.File> files = Stream.of(models).map(xml -> file("m.bpmn", xml)).toList();
    return new Sources(files, file("c.csv", CATALOG), List.of(), List.of(), List.of()).load();
  }

  static Stream<String> pastALimit() {
    return Stream.of(
        model(101, "sms", ""),
        model(1, "sms", repeated(101, i -> property("qos.attribute.a" + i, "sum lower"))),
        model(1, "sms", repeated(1001, i -> property("qos.constraint.c" + i, "mean cost >= 0"))),
        "<a>".repeat(257));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("pastALimit")
  void aModelPastALimitIsRefusedBeforeTheRowsAreRead(String xml) {
    List<ModelFile> files = load(xml);

    assertThat(files).extracting(ModelFile::file).containsExactly("m.bpmn");
    assertThat(
            Stream.concat(
                files.get(0).errors().stream(),
                files.get(0).processes().stream().flatMap(p -> p.errors().stream())))
        .singleElement()
        .asString()
        .contains("than the limit of");
  }

  @Test
  void aModelWithinTheLimitsGetsTheWholeCatalog() {
    List<ModelFile> files = load(model(101, "sms", ""), model(1, "mail", ""));

    assertThat(files.get(0).errors()).singleElement().asString().contains("line 3, cost");
    assertThat(files.get(1).errors()).singleElement().asString().contains("limit of 1000000");
    assertThat(files.get(2).processes().get(0).errors()).isEmpty();
  }

  @Test
  void anotherMistakeInAModelHidesNoneInTheCatalog() {
    assertThat(load("<unclosed>")).extracting(ModelFile::file).containsExactly("c.csv", "m.bpmn");
  }
}
