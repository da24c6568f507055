package org.qosbind.internal.runtime.outcome;

import java.io.IOException;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Symptoms;
import org.qosbind.internal.runtime.support.Messages;

/** What was seen of a call's end, before any rule or report is applied. Immutable. */
public final class Evidence {
  /** The call returned, and nothing more is known. */
  public static final Evidence RETURN = new Evidence(HttpReply.NONE, null, false, Map.of());

  /** Bounds the work on a worker's stack trace. */
  private static final int LONGEST_TEXT = 100_000;

  private static final int MOST_LOOKUPS = 16;
  private static final Pattern FRAME = Pattern.compile("(?m)^[ \\t]++at .*+");

  /** Where a worker's simple name is looked up. */
  private static final List<String> PACKAGES =
      List.of("", "java.net.", "java.io.", "java.net.http.", "javax.net.ssl.", "java.lang.");

  final HttpReply reply;
  final @Nullable String errorCode;
  final boolean threw;

  /** The names of the exceptions' classes, each with the fewest steps up from one of them. */
  private final Map<String, Integer> classes;

  private Evidence(
      HttpReply reply, @Nullable String errorCode, boolean threw, Map<String, Integer> classes) {
    this.reply = reply;
    this.errorCode = errorCode;
    this.threw = threw;
    this.classes = classes;
  }

  /** An exception with all its causes. */
  public static Evidence thrown(Throwable thrown, Clock clock) {
    List<Throwable> causes = Messages.causes(thrown).toList();
    Map<String, Integer> classes = new HashMap<>();
    causes.forEach(cause -> addWithSuperclasses(cause.getClass(), classes));
    return new Evidence(ClientExceptions.replyIn(causes, clock), null, true, classes);
  }

  /** A response's status and its map of headers, as far as they are such. */
  public static Evidence response(@Nullable Object status, @Nullable Object headers, Clock clock) {
    HttpReply reply = HttpReply.of(status, HttpReply.retryAfterIn(headers), clock);
    return new Evidence(reply, null, false, Map.of());
  }

  /** A failure that is only described. Superclasses are known for the JDK's exceptions alone. */
  public static Evidence described(String text) {
    String head = text.substring(0, Math.min(text.length(), LONGEST_TEXT));
    Map<String, Integer> classes = new HashMap<>();
    int lookups = 0;
    for (String word : FRAME.matcher(head).replaceAll("").split("[^\\w$.]+", -1)) {
      String name = word.endsWith(".") ? word.substring(0, word.length() - 1) : word;
      if (Symptoms.mayBeClass(name) && !classes.containsKey(name)) {
        add(name, 0, classes);
        if (name.endsWith("Exception") && lookups++ < MOST_LOOKUPS) {
          jdkClass(name).ifPresent(type -> addWithSuperclasses(type, classes));
        }
      }
    }
    return new Evidence(HttpReply.NONE, null, true, classes);
  }

  /** The same, as part of a business error. */
  public Evidence withErrorCode(@Nullable String code) {
    return new Evidence(reply, Objects.requireNonNullElse(code, ""), threw, classes);
  }

  /** A reported error takes the place of all that was seen. */
  Evidence with(HttpReply reported) {
    return reported.isError()
        ? new Evidence(reported, null, false, Map.of())
        : new Evidence(reported, errorCode, threw, classes);
  }

  private static Optional<Class<?>> jdkClass(String name) {
    for (String prefix : PACKAGES) {
      try {
        return Optional.of(
            Class.forName(prefix + name, false, ClassLoader.getPlatformClassLoader()));
      } catch (ClassNotFoundException | LinkageError e) {
        // It may be in the next package.
      }
    }
    return Optional.empty();
  }

  private static void addWithSuperclasses(Class<?> exception, Map<String, Integer> classes) {
    int steps = 0;
    for (Class<?> type = exception; type != null; type = type.getSuperclass()) {
      add(type.getName(), steps++, classes);
    }
  }

  /** A nested class goes by {@code a.B$C}, {@code a.B.C}, {@code B.C} and {@code C}. */
  private static void add(String name, int steps, Map<String, Integer> classes) {
    String dotted = name.replace('$', '.');
    for (String form :
        List.of(
            name,
            dotted,
            dotted.substring(name.lastIndexOf('.') + 1),
            dotted.substring(dotted.lastIndexOf('.') + 1))) {
      classes.merge(form, steps, Math::min);
    }
  }

  /** How many steps the class of this name lies above an exception's own; negative if none. */
  int stepsUpTo(String className) {
    return classes.getOrDefault(className, -1);
  }

  /** Libraries' time-outs share no superclass, so they are told by their names. */
  boolean showsIoErrorOrTimeout() {
    return classes.containsKey(IOException.class.getName())
        || classes.keySet().stream()
            .anyMatch(name -> name.contains("Timeout") && name.endsWith("Exception"));
  }
}
