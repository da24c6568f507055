package org.qosbind.internal.model.annotation;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.text.Mistake;
import org.qosbind.internal.model.text.Text;

/**
 * The value of a {@code failsOn} or a {@code rejectsOn}. Any entry can be a BPMN error code, so its
 * form only says whether it is also a status or a class.
 */
public record Symptoms(List<String> entries) {
  private static final Pattern STATUS = Pattern.compile("[1-5](\\d\\d|\\d[xX]|[xX][xX])");
  private static final Pattern NEARLY_STATUS =
      Pattern.compile("\\d[\\dxX*]{0,2}[xX*]|\\d[xX]\\d|[1-5]\\d\\d ?(-|–|\\.\\.) ?[1-5]\\d\\d");
  private static final Pattern CLASS =
      Pattern.compile("(?:[\\w$]++\\.)*+[A-Z][\\w$]*[a-z][\\w$]*+");
  private static final String ADVICE =
      "Write BPMN error codes, exception classes or HTTP statuses with commas between them, such as 409, 5xx, SocketException.";

  /** Never throws, whatever mistakes the text has. */
  public static Symptoms of(@Nullable String text) {
    return new Symptoms(
        Stream.of(Text.tidy(text).split(",", -1))
            .map(String::strip)
            .filter(entry -> !entry.isEmpty())
            .toList());
  }

  /** The same, but throws the first {@link Mistake}. */
  public static Symptoms checked(String text) {
    Symptoms symptoms = of(text);
    if (symptoms.entries.isEmpty()) {
      throw new Mistake("the value is missing. " + ADVICE);
    }
    symptoms.entries.forEach(Symptoms::check);
    return symptoms;
  }

  private static void check(String entry) {
    if (!isStatus(entry) && NEARLY_STATUS.matcher(entry).matches()) {
      throw new Mistake(
          Text.quote(entry) + " is no HTTP status. Write one such as 409, or a class such as 5xx.");
    }
    List<String> words = List.of(entry.split("[ ;|]+", -1));
    if (words.size() > 1
        && words.stream().allMatch(word -> isStatus(word) || word.endsWith("Exception"))) {
      throw new Mistake(Text.quote(entry) + " lacks a comma. " + ADVICE);
    }
  }

  /** Throws a {@link Mistake} if these, of a {@code rejectsOn}, share an entry with the others. */
  public Symptoms apartFrom(Symptoms failsOn) {
    for (String entry : entries) {
      if (failsOn.entries.contains(entry)) {
        throw new Mistake(Text.quote(entry) + " is in failsOn too. Remove it from one of them.");
      }
    }
    return this;
  }

  public static boolean isStatus(String entry) {
    return STATUS.matcher(entry).matches();
  }

  public static boolean mayBeClass(String entry) {
    return CLASS.matcher(entry).matches();
  }
}
