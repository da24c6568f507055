package org.qosbind.internal.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.annotation.Annotated;
import org.qosbind.internal.model.annotation.Annotation;
import org.qosbind.internal.model.annotation.CandidateDraft;
import org.qosbind.internal.model.annotation.Key;
import org.qosbind.internal.model.annotation.Site;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;
import org.qosbind.internal.model.text.Text;
import org.qosbind.internal.model.xml.XmlElement;
import org.qosbind.internal.problem.ContractTerms;

/**
 * Reads and checks {@code qos.when}, {@code qos.group} and {@code qos.failover} of one process. The
 * engine acts on them through {@code TaskAnnotations}.
 */
final class ChoiceRules {
  /** Each condition that holds only sometimes doubles the cases, so only the likeliest are kept. */
  private static final int MOST_CASES = 64;

  private static final Map<String, Boolean> TRUTH = Map.of("true", true, "false", false);
  static final String UNBOUND =
      "this task has no candidates. Add qos.candidate.<id> or qos.service.";

  private final Map<String, List<String>> groups = new LinkedHashMap<>();
  private final Map<String, Set<String>> ids = new LinkedHashMap<>();

  private final Set<String> failingOver = new HashSet<>();

  /** By task, how often each candidate with a condition is eligible. */
  private final Map<String, Map<String, Double>> chances = new HashMap<>();

  /** The candidates are null if the element is no bound task. */
  void read(Annotated task, @Nullable List<CandidateDraft> candidates) {
    if (candidates == null) {
      Stream.concat(task.all(Key.WHEN).stream(), task.all(Key.GROUP).stream())
          .filter(rule -> task.refused().isEmpty())
          .forEach(rule -> rule.location().error(UNBOUND));
      return;
    }
    Map<String, Double> declared = new LinkedHashMap<>();
    candidates.forEach(candidate -> declared.put(candidate.id(), candidate.eligible()));
    ids.put(task.id(), declared.keySet());
    Map<String, Double> conditional = new TreeMap<>();
    for (Annotation when : task.all(Key.WHEN)) {
      check(when, declared.keySet(), task.refused().isEmpty());
      conditional.put(when.name(), declared.getOrDefault(when.name(), 1.0));
    }
    chances.put(task.id(), conditional);
    for (Annotation inline : task.all(Key.CANDIDATE)) {
      if (declared.getOrDefault(inline.name(), 1.0) < 1
          && !conditional.containsKey(inline.name())) {
        inline
            .location()
            .error(
                "'eligible' says how often a condition holds. Add qos.when." + inline.name() + ".");
      }
    }
    task.one(Key.GROUP).ifPresent(group -> join(task.id(), group));
  }

  static boolean truth(String text) {
    return Spelling.keyword(text, "truth value", TRUTH);
  }

  Set<String> failingOver() {
    return failingOver;
  }

  void readFailover(XmlElement xml, Annotated task, boolean bound) {
    if (!task.value(Key.FAILOVER, ChoiceRules::truth).orElse(false)) {
      return;
    }
    failingOver.add(task.id());
    SourceLocation location = task.location().at(Key.FAILOVER.stem());
    if (Site.isExternal(xml)) {
      location.error(
          "an external task cannot fail over within a call. Remove this: when its worker reports"
              + " a failure, the retry goes to another candidate anyway.");
    } else if (!bound && task.refused().isEmpty()) {
      location.error(UNBOUND);
    }
  }

  private static void check(Annotation when, Set<String> known, boolean allKnown) {
    if (allKnown && !known.isEmpty() && !known.contains(when.name())) {
      when.location()
          .error(
              Text.quote(when.name()) + " is no candidate. " + Spelling.advice(when.name(), known));
    }
    String text = when.value();
    if (!(text.startsWith("${") || text.startsWith("#{")) || !text.endsWith("}")) {
      when.location()
          .error(Text.quote(text) + " is no expression. Write one such as ${amount < 100}.");
    }
  }

  private void join(String task, Annotation group) {
    if (group.value().isEmpty()) {
      group.location().error("the value is missing. Write a name that the group's tasks share.");
    } else {
      groups.computeIfAbsent(group.value(), name -> new ArrayList<>()).add(task);
    }
  }

  /** Adds what was read. A group chooses once, so each of its tasks has the conditions of all. */
  ContractTerms addTo(ContractTerms terms) {
    groups.values().forEach(tasks -> tasks.removeIf(task -> ids(task).isEmpty()));
    groups.values().removeIf(List::isEmpty);
    Map<String, List<String>> together = new HashMap<>();
    groups.values().forEach(tasks -> tasks.forEach(task -> together.put(task, tasks)));
    Map<String, ContractTerms.Eligibility> eligibility = new HashMap<>();
    for (String task : ids.keySet()) {
      Set<String> common = new HashSet<>(ids(task));
      Map<String, Double> joint = new TreeMap<>();
      for (String member : together.getOrDefault(task, List.of(task))) {
        common.retainAll(ids(member));
        // Tasks of a group mostly repeat one condition, so their chances do not multiply.
        chances.getOrDefault(member, Map.of()).forEach((id, p) -> joint.merge(id, p, Math::min));
      }
      joint.keySet().retainAll(common);
      if (!joint.isEmpty()) {
        eligibility.put(task, cases(joint, joint.size() < common.size()));
      }
    }
    return terms.withGroups(groups).withEligibility(eligibility);
  }

  private Set<String> ids(String task) {
    return ids.getOrDefault(task, Set.of());
  }

  /** A case in which nothing is eligible makes no call, so it has no share of the calls. */
  private static ContractTerms.Eligibility cases(
      Map<String, Double> chances, boolean hasUnconditional) {
    List<ContractTerms.Case> cases = List.of(new ContractTerms.Case(Set.of(), 1));
    for (var chance : chances.entrySet()) {
      cases =
          cases.stream()
              .flatMap(known -> split(known, chance.getKey(), chance.getValue()))
              .filter(each -> each.share() > 0)
              .sorted(Comparator.comparingDouble(each -> -each.share()))
              .limit(MOST_CASES)
              .toList();
    }
    List<ContractTerms.Case> served =
        cases.stream().filter(each -> hasUnconditional || !each.eligible().isEmpty()).toList();
    double total = served.stream().mapToDouble(ContractTerms.Case::share).sum();
    return served.isEmpty()
        ? ContractTerms.Eligibility.always(chances.keySet())
        : new ContractTerms.Eligibility(
            chances.keySet(),
            served.stream()
                .map(c -> new ContractTerms.Case(c.eligible(), c.share() / total))
                .toList());
  }

  private static Stream<ContractTerms.Case> split(
      ContractTerms.Case known, String candidate, double chance) {
    Set<String> with = new HashSet<>(known.eligible());
    with.add(candidate);
    return Stream.of(
        new ContractTerms.Case(with, known.share() * chance),
        new ContractTerms.Case(known.eligible(), known.share() * (1 - chance)));
  }
}
