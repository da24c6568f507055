package org.qosbind.internal.model;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The annotations, and the elements that may carry each. */
enum Key {
  CANDIDATE("qos.candidate.<id>", Site.CALL),
  SERVICE("qos.service", Site.CALL),
  WHEN("qos.when.<id>", Site.CALL),
  GROUP("qos.group", Site.CALL),
  FAILOVER("qos.failover", Site.CALL),
  FIXED("qos.fixed", Site.STEP),
  PROBABILITY("qos.probability", Site.BRANCH),
  LOOP_COUNT("qos.loopCount", Site.LOOP),
  WEIGHT("qos.weight.<attribute>", Site.PROCESS),
  CONSTRAINT("qos.constraint.<name>", Site.PROCESS),
  ATTRIBUTE("qos.attribute.<name>", Site.PROCESS),
  OBJECTIVE("qos.objective", Site.PROCESS),
  ARRIVAL_RATE("qos.arrivalRate", Site.PROCESS);

  private static final String PREFIX = "qos.";

  private final String pattern;
  private final String stem;
  private final Site site;

  Key(String pattern, Site site) {
    this.pattern = pattern;
    this.stem = pattern.replaceFirst("<.*", "");
    this.site = site;
  }

  String pattern() {
    return pattern;
  }

  /** The name up to the part that users choose. */
  String stem() {
    return stem;
  }

  Site site() {
    return site;
  }

  boolean named() {
    return !stem.equals(pattern);
  }

  static Optional<Key> of(String name) {
    return Stream.of(values()).filter(key -> matches(key.stem, name)).findFirst();
  }

  /** Whether a property is meant for us. {@code QoS.fixed} is, but {@code QoS.level} is not. */
  static boolean claims(String name) {
    return name.startsWith(PREFIX)
        || Stream.of(values()).anyMatch(key -> matches(Text.lower(key.stem), Text.lower(name)));
  }

  private static boolean matches(String stem, String name) {
    return stem.endsWith(".") ? name.startsWith(stem) : name.equals(stem);
  }

  /** The known name nearest to an unknown one, with the part that users chose kept. */
  static String nearest(String name) {
    int dot = name.indexOf('.', PREFIX.length());
    String chosen = dot < 0 ? "" : name.substring(dot + 1);
    Map<String, Key> byHead = new LinkedHashMap<>();
    Stream.of(values()).forEach(key -> byHead.put(key.stem.replaceFirst("\\.$", ""), key));
    String head = dot < 0 ? name : name.substring(0, dot);
    Key key = Spelling.nearest(head, byHead.keySet()).map(byHead::get).orElse(CANDIDATE);
    return key.named() && !chosen.isEmpty() ? key.stem + chosen : key.pattern;
  }
}
