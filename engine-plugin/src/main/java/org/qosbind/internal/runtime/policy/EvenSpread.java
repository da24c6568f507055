package org.qosbind.internal.runtime.policy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.problem.Candidate;

/** The policy that needs no solver: equal shares, as far as share limits allow. */
public final class EvenSpread {
  private EvenSpread() {}

  /** Each gets its least share, and of the rest a part in proportion to the room that it has. */
  public static Map<String, Double> shares(List<Candidate> candidates) {
    double rest = 1 - candidates.stream().mapToDouble(Candidate::minShare).sum();
    double room = candidates.stream().mapToDouble(c -> c.maxShare() - c.minShare()).sum();
    boolean limitsFit = rest > -1e-9 && rest < room + 1e-9;
    double filled = room > 0 ? Math.max(0, rest) / room : 0;
    Map<String, Double> shares = new LinkedHashMap<>();
    for (Candidate c : candidates) {
      double limited = c.minShare() + filled * (c.maxShare() - c.minShare());
      shares.put(c.id(), limitsFit ? limited : 1.0 / candidates.size());
    }
    return shares;
  }
}
