package org.qosbind.internal.model.annotation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.Candidate;

/** What the engine's tables hold, and the candidates of an external task that they would not. */
public final class EngineLimits {
  public static final int TOPIC = 255;

  /** Of a string variable. */
  public static final int TEXT = 4000;

  private static final Pattern CHOICE = Pattern.compile("[$#]\\{\\s*qos(Endpoint|Candidate)\\s*}");

  private EngineLimits() {}

  /** Warns of such candidates, and gives them no calls unless there is no other. */
  public static void check(
      XmlElement xml, Annotated task, List<CandidateDraft> candidates, Set<Finding> warnings) {
    if (!Site.isExternal(xml)) {
      return;
    }
    String topic = Annotated.extension(Site.implementer(xml), "topic").orElse("");
    // The engine checks other expressions when it evaluates them.
    boolean plain = !CHOICE.matcher(topic).replaceAll("").contains("{");
    Map<CandidateDraft, String> unfit = new LinkedHashMap<>();
    for (CandidateDraft draft : candidates) {
      Candidate candidate = draft.candidate();
      int length =
          CHOICE
              .matcher(topic)
              .replaceAll(
                  name ->
                      Matcher.quoteReplacement(
                          name.group(1).equals("Endpoint") ? candidate.endpoint() : candidate.id()))
              .length();
      if (plain && length > TOPIC) {
        unfit.put(
            draft,
            "its topic has %s characters, and the engine stores %s".formatted(length, TOPIC));
      } else if (Math.max(candidate.endpoint().length(), candidate.id().length()) > TEXT) {
        unfit.put(
            draft,
            "its endpoint or id has more than the %s characters that the engine stores"
                .formatted(TEXT));
      }
    }
    unfit.forEach(
        (draft, cause) -> {
          warnings.add(
              task.location()
                  .finding(
                      "candidate "
                          + Text.quote(draft.id())
                          + " cannot be used: "
                          + cause
                          + ". Shorten it."));
          if (unfit.size() < candidates.size()) {
            draft.close();
          }
        });
  }
}
