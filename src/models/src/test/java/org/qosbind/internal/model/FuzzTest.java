package org.qosbind.internal.model;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qosbind.internal.model.catalog.Catalog;
import org.qosbind.internal.model.catalog.CatalogFile;
import org.qosbind.internal.model.text.Finding;

/** Damaged input gives a result or our own message, and never an exception. */
class FuzzTest {
  private static final int ROUNDS = 3000;
  private static final List<String> PIECES =
      List.of(
          ("=~,~;~.~%~ ~\u00a0~\t~\n~\"~'~-~e~e9999~0~1,200~9.9.9~≤~>=~(~)~(s)~[%]~/~ms~NaN~İ~😀~٣"
                  + "~${x}~%s~\\~sep=~cost~minShare=~qos.~service~~\uFEFF")
              .split("~", -1));
  private static final List<List<String>> NOTES =
      List.of(
          List.of("order", "qos.attribute.carbon", "sum lower"),
          List.of("order", "qos.weight.cost", "1,5"),
          List.of("order", "qos.constraint.c", "route responseTime <= 2 s"),
          List.of("order", "qos.objective", "paths"),
          List.of("order", "qos.arrivalRate", "20/s"),
          List.of("notify", "qos.candidate.a", "x cost=1 availability=99,9 % minShare=10%"),
          List.of("notify", "qos.candidate.b", "y cost=2 responseTime=5ms carbon=3"),
          List.of("notify", "qos.failover", "true"),
          List.of("check", "qos.fixed", "cost=1 responseTime=1h"),
          List.of("again", "qos.probability", "25%"),
          List.of("again", "qos.loopCount", "3"));
  private static final String CATALOG =
      """
      sep=;
      service;candidate;endpoint;cost;Response Time (s);Availability (%);maxShare;carbon
      sms;a;"x;1";0,03;0,5;99,9;80%;1
      sms;b;y;1;120 ms;99;;2
      """;

  private final Random random = new Random(4);
  private int accepted;

  @Test
  void damagedAnnotations() {
    for (int round = 0; round < ROUNDS; round++) {
      OrderModel model = new OrderModel();
      for (List<String> note : NOTES) {
        String name = random.nextInt(20) == 0 ? damaged(note.get(1)) : note.get(1);
        String value = random.nextInt(8) == 0 ? damaged(note.get(2)) : note.get(2);
        model.with(note.get(0), name.replace('"', '\''), value.replace('"', '\''));
      }
      check(OrderModel.read(model.xml(), Catalog.EMPTY));
    }
    assertThat(accepted).isBetween(ROUNDS / 20, ROUNDS * 19 / 20);
  }

  @Test
  void damagedCatalogs() {
    String xml = new OrderModel().with("notify", "qos.service", "sms").xml();
    for (int round = 0; round < ROUNDS; round++) {
      byte[] content = damaged(CATALOG).getBytes(round % 3 == 0 ? UTF_16 : UTF_8);
      if (round % 5 == 0) {
        content[random.nextInt(content.length)] = (byte) random.nextInt();
      }
      CatalogFile file = Catalog.read("catalog.csv", content);
      checkOurs(file.errors());
      check(OrderModel.read(xml, file.catalog()));
    }
    assertThat(accepted).isBetween(ROUNDS / 20, ROUNDS * 19 / 20);
  }

  @Test
  void damagedBytesOfAModel() {
    String xml =
        "<?xml version='1.0' encoding='UTF-8'?>" + new OrderModel().candidate("a", "x").xml();
    for (int round = 0; round < ROUNDS; round++) {
      byte[] content = xml.getBytes(round % 3 == 0 ? UTF_16 : UTF_8);
      content[random.nextInt(content.length)] = (byte) random.nextInt();
      check(OrderModel.readAsModel("order.bpmn", content));
    }
    assertThat(accepted).isBetween(ROUNDS / 20, ROUNDS * 19 / 20);
  }

  private String damaged(String text) {
    StringBuilder result = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int start = random.nextInt(result.length() + 1);
      result.replace(start, start + random.nextInt(4), PIECES.get(random.nextInt(PIECES.size())));
    }
    return result.toString();
  }

  private void check(ModelFile file) {
    checkOurs(file.errors());
    for (ProcessModel process : file.processes()) {
      checkOurs(process.errors());
      if (process.errors().isEmpty() && !process.boundTasks().isEmpty()) {
        assertThat(process.problem().tasks()).isNotEmpty();
        accepted++;
      }
    }
  }

  private static void checkOurs(List<Finding> errors) {
    for (Finding error : errors) {
      assertThat(error.toString())
          .startsWith(error.file())
          .doesNotContain("Exception", "java.", "null", "\n");
    }
  }
}
