package org.qosbind.internal.model.annotation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.annotation.TaskAnnotations.Written;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Qos;

class TaskAnnotationsTest {
  private static Written property(String name, String value) {
    return new Written("http://camunda.org/schema/1.0/bpmn", name, value);
  }

  private static TaskAnnotations of(Written... properties) {
    return TaskAnnotations.of(List.of(properties), (namespace, name) -> null);
  }

  @Test
  void namesAndValuesAreTidiedAsTheReaderDoes() {
    TaskAnnotations task =
        of(
            property(" QoS. Candidate.b", " http://b  cost=1"),
            property("qos.candidate.a", "http://a"),
            property("qos.when.a", "${eu}"),
            property("qos.GROUP", "carrier "),
            property("qos.failover", " True "));

    assertThat(task.bindsTask()).isTrue();
    assertThat(task.endpoints())
        .containsExactly(
            new Candidate("b", "http://b", Qos.NONE), new Candidate("a", "http://a", Qos.NONE));
    assertThat(task.conditions()).isEqualTo(Map.of("a", "${eu}"));
    assertThat(task.group()).contains("carrier");
    assertThat(task.failsOver()).isTrue();
  }

  @Test
  void mistakesLeaveWhatCanStillBeRead() {
    TaskAnnotations task =
        of(
            new Written(null, null, null),
            new Written("urn:other", "qos.service", "foreign"),
            property("qos.candidate.a", ""),
            property("qos.candidate.b", "first cots=1"),
            property("qos.candidate.b", "second"),
            property("qos.group", ""),
            property("qos.failover", "yes"));

    assertThat(task.endpoints()).containsExactly(new Candidate("b", "first", Qos.NONE));
    assertThat(task.service()).isEmpty();
    assertThat(task.group()).isEmpty();
    assertThat(task.failsOver()).isFalse();
  }

  @Test
  void anEmptyFieldOfATemplateIsAbsent() {
    List<Written> empty = List.of(property("qos.service", " "));

    assertThat(TaskAnnotations.of(empty, (namespace, name) -> "template").bindsTask()).isFalse();
    assertThat(TaskAnnotations.of(empty, (namespace, name) -> null).bindsTask()).isTrue();
  }

  @Test
  void onlyAConstraintCanBeABudget() {
    assertThat(of(property("qos.constraint.b", "Total cost <= 5 per day")).mayHaveBudget())
        .isTrue();
    assertThat(of(property("qos.candidate.a", "http://total")).mayHaveBudget()).isFalse();
  }
}
