package org.qosbind.camunda.internal.access;

import java.util.Set;
import java.util.TreeSet;
import org.qosbind.internal.runtime.support.Digest;

/**
 * What a task's first attempt found out about users' expressions, for its later ones. An external
 * task stores the words, so their form is a stored format: a kind's letter, a point, and a hash of
 * the expression or of the input's path. A plain name is that of an input which reads the choice,
 * and {@code *} stands for all inputs.
 */
public record ExpressionNotes(Set<String> words) {
  /** What is known of an input's value, or of a condition. */
  public enum Kind {
    READS_CHOICE("c"),
    /** It read all variables at once. */
    MAY_READ_CHOICE("m"),
    /** A list or map with one of the two in it. */
    HAS_READER("h"),
    /** Its first evaluation cannot be repeated, as it read a transient variable. */
    UNREPEATABLE("u"),
    TRUE("t"),
    FALSE("f");

    private final String letter;

    Kind(String letter) {
      this.letter = letter;
    }
  }

  /** Stands for notes that are too many to store. */
  static final Set<String> TOO_MANY = Set.of("too.many");

  public ExpressionNotes() {
    this(new TreeSet<>());
  }

  public void add(Kind kind, String subject) {
    words.add(word(kind, subject));
  }

  public boolean has(Kind kind, String subject) {
    return words.contains(word(kind, subject))
        || (kind == Kind.READS_CHOICE && (words.contains(subject) || words.contains("*")));
  }

  /** Whether the input, or a part of it, may change with the candidate. */
  public boolean concern(String input) {
    return has(Kind.READS_CHOICE, input)
        || has(Kind.MAY_READ_CHOICE, input)
        || has(Kind.HAS_READER, input);
  }

  public boolean areComplete() {
    return !words.containsAll(TOO_MANY);
  }

  private static String word(Kind kind, String subject) {
    return kind.letter + "." + Digest.of(subject).substring(0, 8);
  }
}
