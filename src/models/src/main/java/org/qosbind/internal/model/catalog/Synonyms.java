package org.qosbind.internal.model.catalog;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.qosbind.internal.model.annotation.Attributes;
import org.qosbind.internal.model.annotation.CandidateDraft;

/** Other headings that people give to the built-in columns. */
final class Synonyms {
  private static final Pattern WORD_START = Pattern.compile("[ _/]");
  private static final Pattern MEAN =
      Pattern.compile("^(?:mean|average|avg)|(?:mean|average|avg)$");
  private static final int LONGEST = 60;

  /** The built-in name by each of its {@linkplain CatalogColumn#joined joined} headings. */
  private static final Map<String, String> NAMES =
      byHeading(
          Map.of(
              "service", "servicename serviceid",
              "candidate",
                  "candidateid candidatename provider providerid providername vendor supplier",
              "endpoint", "endpointurl url uri",
              "cost", "costs price prices unitprice unitcost fee",
              "responseTime", "latency resptime",
              "availability", "uptime",
              "reputation", "rating",
              "minShare", "minimumshare minimalshare sharemin shareminimum",
              "maxShare", "maximumshare maximalshare sharemax sharemaximum sharecap sharelimit",
              "capacity", "ratelimit quota maxrate maximumrate maxcapacity maximumcapacity"));

  private Synonyms() {}

  private static Map<String, String> byHeading(Map<String, String> headings) {
    Map<String, String> names = new HashMap<>();
    headings.forEach(
        (name, others) -> {
          names.put(CatalogColumn.joined(name), name);
          List.of(others.split(" ", -1)).forEach(other -> names.put(other, name));
        });
    return Map.copyOf(names);
  }

  /** The {@linkplain CatalogColumn#joined joined} headings that stand for any of the names. */
  static List<String> headings(List<String> names) {
    return NAMES.entrySet().stream()
        .filter(entry -> names.contains(entry.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }

  /** The column with the built-in name that its heading stands for, and with the heading's unit. */
  static Optional<CatalogColumn> of(CatalogColumn column) {
    String heading = column.heading();
    if (heading.length() > LONGEST) {
      return Optional.empty();
    }
    Optional<CatalogColumn> found =
        name(column.name()).map(name -> new CatalogColumn(heading, name, column.unit()));
    // The unit may follow without brackets, as in "Capacity per month".
    for (Matcher word = WORD_START.matcher(heading); found.isEmpty() && word.find(); ) {
      String unit = heading.substring(word.start()).replace('_', ' ').replace(" in ", "").strip();
      found =
          name(heading.substring(0, word.start()))
              .filter(name -> CandidateDraft.takes(Attributes.BUILT_IN, name, unit))
              .map(name -> new CatalogColumn(heading, name, unit));
    }
    return found;
  }

  private static Optional<String> name(String words) {
    return Optional.ofNullable(NAMES.get(MEAN.matcher(CatalogColumn.joined(words)).replaceAll("")));
  }
}
