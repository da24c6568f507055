package org.qosbind.camunda.internal.setup;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import org.qosbind.camunda.BudgetState;
import org.qosbind.camunda.CandidateChange;
import org.qosbind.camunda.CandidateState;
import org.qosbind.camunda.PolicyChange;
import org.qosbind.internal.runtime.CandidateSnapshot;
import org.qosbind.internal.runtime.Steering;
import org.qosbind.internal.runtime.budget.BudgetSnapshot;
import org.qosbind.internal.runtime.policy.PolicyRecord;

/** Turns the runtime's records into the API's types. */
final class ApiViews {
  private ApiViews() {}

  private record CandidateView(
      @Override String id,
      @Override String endpoint,
      @Override double realisedShare,
      @Override boolean drained,
      @Override long calls,
      @Override long failures,
      @Override long excessCalls,
      @Override boolean ejected,
      @Override Map<String, Double> declared,
      @Override Map<String, Double> current)
      implements CandidateState {}

  private record BudgetView(
      @Override String name,
      @Override String attribute,
      @Override ChronoUnit period,
      @Override Instant periodStart,
      @Override Instant periodEnd,
      @Override double limit,
      @Override double spent,
      @Override double projected,
      @Override double excess,
      @Override Optional<String> sharedAs,
      @Override Map<String, Double> spentByProcess)
      implements BudgetState {}

  private record PolicyChangeView(
      @Override long version, @Override Instant time, @Override String reason)
      implements PolicyChange {}

  private record CandidateChangeView(
      @Override Instant time,
      @Override String user,
      @Override String taskId,
      @Override String candidateId,
      @Override String description)
      implements CandidateChange {}

  static CandidateState of(CandidateSnapshot c) {
    return new CandidateView(
        c.id(),
        c.endpoint(),
        c.realisedShare(),
        c.drained(),
        c.calls(),
        c.failures(),
        c.excessCalls(),
        c.ejected(),
        c.declared(),
        c.current());
  }

  static BudgetState of(BudgetSnapshot b) {
    Instant start = Instant.ofEpochMilli(b.period().start());
    Instant end = Instant.ofEpochMilli(b.period().end());
    return new BudgetView(
        b.name(),
        b.attribute(),
        b.unit(),
        start,
        end,
        b.limit(),
        b.spent(),
        b.projected(),
        b.excess(),
        Optional.of(b.sharedAs()).filter(name -> !name.isEmpty()),
        b.spentByProcess());
  }

  static PolicyChange of(PolicyRecord.Change change) {
    return new PolicyChangeView(
        change.version(), Instant.ofEpochMilli(change.at()), change.reason());
  }

  static CandidateChange of(Steering.Entry entry) {
    var note = entry.note();
    return new CandidateChangeView(
        Instant.ofEpochMilli(note.at()),
        note.user(),
        entry.taskId(),
        entry.candidateId(),
        note.text());
  }
}
