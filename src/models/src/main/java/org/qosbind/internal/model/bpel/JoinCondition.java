package org.qosbind.internal.model.bpel;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Evaluates the Boolean part of XPath over the states of links, and nothing else. */
final class JoinCondition {
  private static final int DEEPEST = 100;
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*+(?:\\$([^\\s()=!]++)"
              + "|(?:[\\w.-]++:)?getLinkStatus\\s*+\\(\\s*+['\"]([^'\"]*+)['\"]\\s*+\\)"
              + "|(true|false)\\s*+\\(\\s*+\\)|(and|or|not|!=|[()=]))");

  private final Deque<String> tokens = new ArrayDeque<>();
  private boolean understood = true;

  private JoinCondition() {}

  /** The condition's value; empty where it holds more than links, not, and, or, = and !=. */
  static Optional<Boolean> evaluate(String text, Map<String, Boolean> links) {
    JoinCondition condition = new JoinCondition();
    Matcher token = TOKEN.matcher(text);
    for (int at = 0; at < text.length(); at = token.end()) {
      if (!token.region(at, text.length()).lookingAt()) {
        return Optional.empty();
      }
      String link = token.group(1) != null ? token.group(1) : token.group(2);
      String word = token.group(3) != null ? token.group(3) : token.group(4);
      condition.tokens.add(link == null ? word : String.valueOf(links.get(link)));
    }
    boolean value = condition.or(0);
    return Optional.of(value).filter(v -> condition.understood && condition.tokens.isEmpty());
  }

  private boolean or(int depth) {
    boolean value = and(depth);
    while (take("or")) {
      value |= and(depth);
    }
    return value;
  }

  private boolean and(int depth) {
    boolean value = comparison(depth);
    while (take("and")) {
      value &= comparison(depth);
    }
    return value;
  }

  private boolean comparison(int depth) {
    boolean value = operand(depth);
    if (take("=")) {
      return value == operand(depth);
    }
    return take("!=") ? value != operand(depth) : value;
  }

  private boolean operand(int depth) {
    boolean negated = take("not");
    if (depth < DEEPEST && take("(")) {
      boolean value = or(depth + 1);
      boolean closed = take(")");
      understood &= closed;
      return value != negated;
    }
    boolean value = take("true");
    boolean literal = value || take("false");
    understood &= literal && !negated;
    return value;
  }

  private boolean take(String token) {
    boolean next = token.equals(tokens.peek());
    if (next) {
      tokens.pop();
    }
    return next;
  }
}
