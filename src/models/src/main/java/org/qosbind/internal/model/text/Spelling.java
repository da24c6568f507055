package org.qosbind.internal.model.text;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the name that users most likely meant. */
public final class Spelling {
  private static final int MOST_LISTED = 12;
  public static final int LONGEST_COMPARED = 200;

  /** Bounds the time for one mistake, as a file may have very many mistakes and names. */
  private static final int MOST_COMPARED = 1000;

  private Spelling() {}

  /** The nearest known name, if a slip of the hand explains the difference. */
  public static Optional<String> near(String wrong, Collection<String> known) {
    return nearest(wrong, known).filter(name -> distance(wrong, name) <= 1 + name.length() / 5);
  }

  public static Optional<String> nearest(String wrong, Collection<String> known) {
    return known.stream()
        .limit(MOST_COMPARED)
        .map(name -> Map.entry(name, distance(wrong, name)))
        .min(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  /** A sentence that offers the near name, or else lists the known ones. */
  public static String advice(String wrong, Collection<String> known) {
    return near(wrong, known).map(Spelling::didYouMean).orElseGet(() -> list(known));
  }

  public static String didYouMean(String name) {
    return "Did you mean " + quote(name) + "?";
  }

  /** The value of a keyword in any letter case. */
  public static <T> T keyword(String word, String kind, Map<String, T> known) {
    for (Map.Entry<String, T> entry : known.entrySet()) {
      if (entry.getKey().equalsIgnoreCase(word)) {
        return entry.getValue();
      }
    }
    throw new Mistake(quote(word) + " is no " + kind + ". " + advice(word, known.keySet()));
  }

  private static String list(Collection<String> known) {
    return known.stream()
        .limit(MOST_COMPARED)
        .sorted()
        .limit(MOST_LISTED)
        .map(Text::quote)
        .collect(Collectors.joining(", ", "Known: ", known.size() > MOST_LISTED ? ", ..." : "."));
  }

  /** Edits from one to the other, where case is free and swapping neighbours is one edit. */
  private static int distance(String from, String to) {
    String a = Text.lower(from);
    String b = Text.lower(to);
    if (Math.max(a.length(), b.length()) > LONGEST_COMPARED) {
      return Integer.MAX_VALUE;
    }
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int best = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          best = Math.min(best, edits[i - 2][j - 2] + 1);
        }
        edits[i][j] = Math.min(best, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
      }
    }
    return edits[a.length()][b.length()];
  }
}
