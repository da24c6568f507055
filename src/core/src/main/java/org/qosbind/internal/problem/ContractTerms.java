package org.qosbind.internal.problem;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What contracts with providers add to a problem, beyond each candidate's share limits.
 *
 * @param groups by name, the tasks that use one candidate id within an instance
 * @param eligibility for each task with a conditional candidate
 * @param arrivalRate instances per second; 0 while unknown, and then no capacity binds
 */
public record ContractTerms(
    Map<String, List<String>> groups,
    Map<String, Eligibility> eligibility,
    List<Capacity> capacities,
    double arrivalRate) {
  public static final ContractTerms NONE = new ContractTerms(Map.of(), Map.of(), List.of(), 0);

  /**
   * The calls per second that this process may send to one provider, from all these tasks together.
   */
  public record Capacity(List<String> tasks, String candidate, double perSecond) {
    public Capacity {
      tasks = List.copyOf(tasks);
    }
  }

  /**
   * Which of a task's candidates a call may go to.
   *
   * @param conditional those that have a condition; all others are always eligible
   * @param cases how often calls find which of them eligible; the shares sum to 1
   */
  public record Eligibility(Set<String> conditional, List<Case> cases) {
    public Eligibility {
      conditional = Collections.unmodifiableSet(new TreeSet<>(conditional));
      cases = List.copyOf(cases);
    }

    /** The assumption until something is known. */
    public static Eligibility always(Set<String> conditional) {
      return new Eligibility(conditional, List.of(new Case(conditional, 1)));
    }
  }

  /** The share of the calls at which exactly these conditional candidates are eligible. */
  public record Case(Set<String> eligible, double share) {
    public Case {
      eligible = Collections.unmodifiableSet(new TreeSet<>(eligible));
    }
  }

  /** Maps and sets are sorted, so that equal rules also print the same. */
  public ContractTerms {
    groups = Collections.unmodifiableMap(new TreeMap<>(groups));
    eligibility = Collections.unmodifiableMap(new TreeMap<>(eligibility));
    capacities = List.copyOf(capacities);
  }

  public ContractTerms withGroups(Map<String, List<String>> changed) {
    return new ContractTerms(changed, eligibility, capacities, arrivalRate);
  }

  public ContractTerms withEligibility(Map<String, Eligibility> changed) {
    return new ContractTerms(groups, changed, capacities, arrivalRate);
  }

  public ContractTerms withCapacities(List<Capacity> changed, double instancesPerSecond) {
    return new ContractTerms(groups, eligibility, changed, instancesPerSecond);
  }
}
