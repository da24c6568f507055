package org.qosbind.internal.model.annotation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.qosbind.internal.model.text.Spelling;

/** The annotations, and the elements that may carry each. */
public enum Key {
  CANDIDATE("qos.candidate.<id>", Site.CALL),
  SERVICE("qos.service", Site.CALL),
  WHEN("qos.when.<id>", Site.CALL),
  GROUP("qos.group", Site.CALL),
  FAILOVER("qos.failover", Site.CALL),
  FAILS_ON("qos.failsOn", Site.CALL_OR_PROCESS),
  REJECTS_ON("qos.rejectsOn", Site.CALL_OR_PROCESS),
  TIMEOUT("qos.timeout", Site.CALL),
  FIXED("qos.fixed", Site.STEP),
  STEER("qos.steer", Site.CALL_ACTIVITY),
  PROBABILITY("qos.probability", Site.BRANCH),
  LOOP_COUNT("qos.loopCount", Site.LOOP),
  WEIGHT("qos.weight.<attribute>", Site.PROCESS),
  CONSTRAINT("qos.constraint.<name>", Site.PROCESS),
  ATTRIBUTE("qos.attribute.<name>", Site.PROCESS),
  OBJECTIVE("qos.objective", Site.PROCESS),
  CLOCK("qos.clock", Site.PROCESS),
  PARALLEL("qos.parallel", Site.PROCESS),
  ARRIVAL_RATE("qos.arrivalRate", Site.PROCESS);

  private static final String PREFIX = "qos.";
  private static final Pattern NAME = Pattern.compile("(?is)qos ?\\. ?([^. ]++) ?(\\. ?(.*))?");

  private static final List<Key> ALL = List.of(values());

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
  public String stem() {
    return stem;
  }

  public Site site() {
    return site;
  }

  boolean named() {
    return !stem.equals(pattern);
  }

  public static Optional<Key> of(String name) {
    for (Key key : ALL) {
      if (matches(key.stem, name)) {
        return Optional.of(key);
      }
    }
    return Optional.empty();
  }

  /** The key that a word such as {@code constraint} names, or is a slip for. */
  static Optional<Key> near(String word) {
    Map<String, Key> byWord = new LinkedHashMap<>();
    byHead().forEach((head, key) -> byWord.put(head.substring(PREFIX.length()), key));
    return Spelling.near(word, byWord.keySet()).map(byWord::get);
  }

  /** The tidy name of a property with its key as the manual spells it, and no space at a point. */
  static String spelt(String name) {
    if (name.indexOf(' ') < 0 && of(name).isPresent()) {
      return name;
    }
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      return name;
    }
    String chosen = parts.group(3) == null ? "" : parts.group(3);
    String stem = PREFIX + parts.group(1) + (parts.group(2) == null ? "" : ".");
    for (Key key : values()) {
      if (key.stem.equalsIgnoreCase(stem)) {
        return key.stem + chosen;
      }
    }
    return name;
  }

  /**
   * Whether a property is meant as an annotation. {@code QoS.fixd} is, but {@code QoS.level} is
   * not.
   */
  static boolean claims(String name) {
    return name.startsWith(PREFIX)
        || (NAME.matcher(name).matches()
            && Spelling.near(head(spelt(name)), byHead().keySet()).isPresent());
  }

  private static boolean matches(String stem, String name) {
    return stem.endsWith(".") ? name.startsWith(stem) : name.equals(stem);
  }

  /** The known name nearest to an unknown one, with the part that users chose kept. */
  static String nearest(String name) {
    String head = head(name);
    String chosen = name.substring(Math.min(name.length(), head.length() + 1));
    Map<String, Key> byHead = byHead();
    Key key = Spelling.nearest(head, byHead.keySet()).map(byHead::get).orElse(CANDIDATE);
    return key.named() && !chosen.isEmpty() ? key.stem + chosen : key.pattern;
  }

  private static String head(String name) {
    int dot = name.indexOf('.', PREFIX.length());
    return dot < 0 ? name : name.substring(0, dot);
  }

  private static Map<String, Key> byHead() {
    Map<String, Key> byHead = new LinkedHashMap<>();
    Stream.of(values()).forEach(key -> byHead.put(head(key.stem), key));
    return byHead;
  }
}
