package org.qosbind.camunda.internal.runtime;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qosbind.camunda.ProcessPolicy.Status;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.planning.Planner;
import org.qosbind.internal.policy.Plan;
import org.qosbind.internal.policy.Policy;
import org.qosbind.internal.problem.Candidate;
import org.qosbind.internal.problem.Problem;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plans a valid model with today's values. {@link LoadedDefinition} asks for one policy at a time;
 * updates may come from any thread.
 */
final class ModelPlanning implements PolicySource {
  private static final Logger LOG = LoggerFactory.getLogger(ModelPlanning.class);

  private final String id;
  private final String tenant;
  private final String place;
  private final ProcessModel model;
  private final QosUpdates updates;
  private final Function<Problem, Plan> planner;
  private final Map<String, List<Candidate>> candidates = new LinkedHashMap<>();
  private @Nullable Problem planned;

  ModelPlanning(
      DefinitionSource source,
      ProcessModel model,
      QosUpdates updates,
      Function<Problem, Plan> planner) {
    this.id = source.id();
    this.tenant = source.tenant();
    this.place = source.place();
    this.model = model;
    this.updates = updates;
    this.planner = planner;
    model.problem().tasks().forEach(task -> candidates.put(task.id(), task.candidates()));
  }

  @Override
  public Map<String, List<Candidate>> candidates() {
    return candidates;
  }

  @Override
  public PolicySnapshot first() {
    return plan(updates.applyTo(tenant, model), EvenSpread.over(candidates));
  }

  @Override
  public Optional<PolicySnapshot> next(PolicySnapshot current) {
    Problem problem = updates.applyTo(tenant, model);
    return problem.equals(planned)
        ? Optional.empty()
        : Optional.of(plan(problem, current.policy()));
  }

  private PolicySnapshot plan(Problem problem, Policy otherwise) {
    planned = problem;
    List<String> warnings = new ArrayList<>();
    model.warnings().forEach(warning -> warnings.add(warning.toString()));
    try {
      Plan plan = planner.apply(problem);
      Status status = Status.OPTIMAL;
      if (plan instanceof Plan.Infeasible infeasible) {
        warnings.add(model.explain(infeasible).toString());
        status = Status.LEAST_BREACH;
        plan = Planner.leastBreach(problem);
      }
      Plan.Solved solved = (Plan.Solved) plan;
      warnings.addAll(solved.warnings());
      return PolicySnapshot.planned(id, status, candidates, solved, warnings);
    } catch (RuntimeException e) {
      LOG.debug("Planning failed", e);
      warnings.add(place + ": planning failed: " + e);
      return PolicySnapshot.fallback(id, otherwise, warnings);
    }
  }

  @Override
  public void update(String taskId, String candidateId, Map<String, Double> values) {
    List<Candidate> all = candidates.get(taskId);
    if (all == null) {
      throw new IllegalArgumentException(
          place + ": '" + taskId + "' is no bound task. These are: " + candidates.keySet());
    }
    for (Candidate candidate : all) {
      if (candidate.id().equals(candidateId)) {
        updates.put(CandidateKey.of(tenant, model, taskId, candidate), model.checked(values));
        return;
      }
    }
    throw new IllegalArgumentException(
        "%s, task '%s': '%s' is no candidate. These are: %s"
            .formatted(place, taskId, candidateId, all.stream().map(Candidate::id).toList()));
  }
}
