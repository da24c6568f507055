package org.qosbind;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes small BPEL processes. Each service has one candidate, which costs 1. */
final class Bpel {
  /** The services a to e take 10, 20, 40, 80 and 160 ms. */
  private static final String CATALOG =
      """
      service,candidate,endpoint,cost,responseTime
      a,only,x,1,10
      b,only,x,1,20
      c,only,x,1,40
      d,only,x,1,80
      e,only,x,1,160
      """;

  private Bpel() {}

  static Models models(String body) {
    return document(
        "<process name='p' suppressJoinFailure='yes'"
            + " xmlns='http://docs.oasis-open.org/wsbpel/2.0/process/executable'>"
            + body
            + "</process>");
  }

  static Models document(String xml) {
    return Models.create()
        .file("p.bpel", xml.getBytes(UTF_8))
        .catalog("c.csv", CATALOG.getBytes(UTF_8));
  }

  /** Plans with settings such as {@code "w qos.loopCount 3"}. */
  static Result plan(String body, String... settings) {
    Models models = models(body);
    for (String setting : settings) {
      String[] words = setting.split(" ", 3);
      models.set(words[0], words[1], words[2]);
    }
    return models.read().get(0).plan();
  }

  static String call(String name, String... inside) {
    return "<invoke name='%s' partnerLink='%s'>%s</invoke>"
        .formatted(name, name, String.join("", inside));
  }

  static String tag(String start, String... inside) {
    return "<" + start + ">" + String.join("", inside) + "</" + start.split(" ", 2)[0] + ">";
  }

  static String flow(String links, String... inside) {
    return tag(
        "flow name='f'", tag("links", each(links, "<link name='%s'/>")) + String.join("", inside));
  }

  static String from(String links) {
    return tag("sources", each(links, "<source linkName='%s'/>"));
  }

  /** As {@link #from}, each with a condition of its own. */
  static String fromIf(String links) {
    String source =
        "<source linkName='%1$s'><transitionCondition>$%1$s</transitionCondition></source>";
    return tag("sources", each(links, source));
  }

  static String to(String links) {
    return to(links, "");
  }

  static String to(String links, String join) {
    String condition = join.isEmpty() ? "" : tag("joinCondition", join);
    return tag("targets", condition, each(links, "<target linkName='%s'/>"));
  }

  private static String each(String names, String format) {
    return Stream.of(names.split(" ", -1))
        .map(n -> format.formatted(n))
        .collect(Collectors.joining());
  }
}
