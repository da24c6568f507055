package org.qosbind.internal.planning.constraints;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.qosbind.internal.formula.Mix;

/** Each instance draws one ticket, and then picks each call by that ticket's policy. */
public record PolicyMixture(List<Ticket> tickets) {

  /** A policy and the share of the instances that follow it. */
  public record Ticket(double share, List<Mix> policy) {
    boolean isBinding() {
      return policy.stream().allMatch(mix -> mix.candidates().length == 1);
    }
  }

  public static PolicyMixture of(List<Mix> policy) {
    return new PolicyMixture(List.of(new Ticket(1, policy)));
  }

  /** Each task's shares over all instances. */
  public List<Mix> marginals() {
    List<Mix> first = tickets.get(0).policy();
    if (tickets.size() == 1) {
      return first;
    }
    List<Mix> marginals = new ArrayList<>();
    for (int task = 0; task < first.size(); task++) {
      int size = 0;
      for (Ticket ticket : tickets) {
        for (int candidate : ticket.policy().get(task).candidates()) {
          size = Math.max(size, candidate + 1);
        }
      }
      double[] shares = new double[size];
      for (Ticket ticket : tickets) {
        ticket.policy().get(task).addTo(shares, ticket.share());
      }
      marginals.add(Mix.of(shares));
    }
    return marginals;
  }

  double mean(ToDoubleFunction<List<Mix>> ofPolicy) {
    double mean = 0;
    for (Ticket ticket : tickets) {
      mean += ticket.share() * ofPolicy.applyAsDouble(ticket.policy());
    }
    return mean;
  }
}
