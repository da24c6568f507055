package org.qosbind.camunda.internal.access;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes lists of users' names as text without spaces or line breaks. */
public final class ListCodec {
  private static final int MOST_CHARACTERS = 600;

  private ListCodec() {}

  public static String join(Collection<String> words) {
    return words.stream()
        .map(word -> URLEncoder.encode(word, StandardCharsets.UTF_8))
        .collect(Collectors.joining(","));
  }

  public static List<String> split(String text) {
    return Stream.of(text.split(",", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8))
        .toList();
  }

  private static boolean fit(Collection<String> words) {
    return join(words).length() <= MOST_CHARACTERS;
  }

  /** Moves or adds {@code newest} to the end, and drops the oldest until the list fits. */
  public static List<String> append(List<String> words, String newest) {
    List<String> longer = new ArrayList<>(words);
    longer.remove(newest);
    longer.add(newest);
    return newest(longer);
  }

  /** As many of the last words as fit. */
  static List<String> newest(List<String> words) {
    int first = 0;
    while (!fit(words.subList(first, words.size()))) {
      first++;
    }
    return List.copyOf(words.subList(first, words.size()));
  }
}
