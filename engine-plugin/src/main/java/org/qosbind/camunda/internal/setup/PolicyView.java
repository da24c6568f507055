package org.qosbind.camunda.internal.setup;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.qosbind.camunda.ProcessPolicy;
import org.qosbind.camunda.Realised;
import org.qosbind.internal.runtime.PolicySnapshot;

/** A policy as the API shows it. */
final class PolicyView implements ProcessPolicy {
  private record StateView(
      @Override String name,
      @Override String text,
      @Override double bound,
      @Override double value,
      @Override boolean holds,
      @Override double shadowPrice,
      @Override Realised realised)
      implements ProcessPolicy.ConstraintState {}

  private record BindingView(@Override double share, @Override Map<String, String> choice)
      implements ProcessPolicy.Binding {}

  private record ChainView(@Override double share, @Override List<String> order)
      implements ProcessPolicy.Chain {}

  private final PolicySnapshot policy;

  PolicyView(PolicySnapshot policy) {
    this.policy = policy;
  }

  @Override
  public String processDefinitionId() {
    return policy.definitionId();
  }

  @Override
  public long version() {
    return policy.record().version();
  }

  @Override
  public ProcessPolicy.Status status() {
    return ProcessPolicy.Status.valueOf(policy.record().status().name());
  }

  @Override
  public Set<String> tasks() {
    return Collections.unmodifiableSet(policy.tasks().keySet());
  }

  @Override
  public Map<String, Double> shares(String taskId) {
    return policy.shares(taskId);
  }

  @Override
  public Map<String, String> steered() {
    Map<String, String> ids = new TreeMap<>();
    policy.steered().forEach((path, call) -> ids.put(path, call.definition().id()));
    return Collections.unmodifiableMap(ids);
  }

  @Override
  public List<ProcessPolicy.Chain> fallbacks(String taskId) {
    Set<String> candidates = shares(taskId).keySet();
    return policy.record().chains().getOrDefault(taskId, List.of()).stream()
        // The catalog may have lost a candidate since the plan.
        .filter(chain -> candidates.containsAll(chain.order()))
        .<ProcessPolicy.Chain>map(chain -> new ChainView(chain.share(), chain.order()))
        .toList();
  }

  @Override
  public double utility() {
    return status() == ProcessPolicy.Status.FALLBACK ? Double.NaN : policy.record().utility();
  }

  @Override
  public List<ProcessPolicy.Binding> bindings() {
    return policy.record().bindings().stream()
        .<ProcessPolicy.Binding>map(b -> new BindingView(b.share(), b.choice()))
        .toList();
  }

  @Override
  public double gap() {
    return status() == ProcessPolicy.Status.FALLBACK ? Double.NaN : policy.record().gap();
  }

  @Override
  public long substitutions() {
    return policy.substitutions().calls();
  }

  @Override
  public long breachingSubstitutions() {
    return policy.substitutions().broken();
  }

  @Override
  public Map<String, Double> expected() {
    return policy.record().expected();
  }

  @Override
  public List<ProcessPolicy.ConstraintState> constraints() {
    return policy.record().constraints().stream()
        .<ProcessPolicy.ConstraintState>map(
            c ->
                new StateView(
                    c.name(),
                    c.text(),
                    c.bound(),
                    c.value(),
                    c.holds(),
                    c.shadowPrice(),
                    RealisedView.of(policy.realised(), c.name())))
        .toList();
  }

  @Override
  public Map<String, Double> realised() {
    return Collections.unmodifiableMap(policy.realised().means());
  }

  @Override
  public List<String> warnings() {
    return policy.warnings();
  }

  @Override
  public String toString() {
    return processDefinitionId()
        + ", policy "
        + version()
        + ", "
        + status()
        + ": "
        + policy.record().shares();
  }
}
