package org.qosbind.internal.runtime.budget;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qosbind.internal.problem.Constraint;
import org.qosbind.internal.problem.Numbers;
import org.qosbind.internal.runtime.store.SharedDocument;
import org.qosbind.internal.runtime.store.Store;
import org.qosbind.internal.runtime.support.Messages;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when a definition's budgets call for another pace. Nodes share the paces that they settle
 * on, and so come to the same policy. For the sync thread.
 */
public final class BudgetPacer {
  private static final Logger LOG = LoggerFactory.getLogger(BudgetPacer.class);

  private final SharedDocument<BudgetOutlook.All> shared;
  private final String definitionId;

  /** By budget, the last period in which an excess was logged. */
  private final Map<String, String> overspentIn = new HashMap<>();

  private final Map<String, BudgetOutlook> settled = new HashMap<>();
  private List<String> logged = List.of();
  private boolean unsaved;
  private long revisionSeen;

  public BudgetPacer(SharedDocument<BudgetOutlook.All> shared, String definitionId) {
    this.shared = shared;
    this.definitionId = Messages.oneLine(definitionId);
  }

  /**
   * Looks at the spending, and returns the paces to plan with.
   *
   * @param planned whether there is a plan yet to hold the outlook against
   */
  public Paces review(Budgets budgets, boolean planned) {
    if (budgets.isEmpty()) {
      return Paces.NONE;
    }
    if (shared.revision() != revisionSeen) {
      revisionSeen = shared.revision();
      settled.putAll(shared.get().byName());
    }
    long now = budgets.now();
    Map<Constraint, BudgetOutlook> paces = new HashMap<>();
    for (Budget budget : budgets.all()) {
      String name = budget.constraint.name();
      BudgetOutlook outlook = budget.outlook(now);
      double limit = outlook.limit(budget.constraint);
      BudgetOutlook pace = settled.get(name);
      if (pace == null
          || (planned
              ? outlook.replaces(pace, budget.period(now), limit, budget.mean, budget.range())
              : !pace.period().equals(outlook.period()))) {
        pace = outlook;
        settled.put(name, pace);
        unsaved = true;
      }
      paces.put(budget.constraint, pace);
      if (BudgetOutlook.exceeds(outlook.spent(), limit)
          && !outlook.period().equals(overspentIn.put(name, outlook.period()))) {
        String spent = Numbers.rounded(outlook.spent(), 6);
        LOG.warn("{} has overspent {}: {}.", definitionId, Messages.oneLine("" + budget), spent);
      }
    }
    List<String> notices = budgets.notices();
    notices.stream()
        .filter(notice -> !logged.contains(notice))
        .forEach(notice -> LOG.warn("{}, {}", definitionId, Messages.oneLine(notice)));
    logged = notices;
    return new Paces(paces);
  }

  /** Paces that another node has stored meanwhile stand. */
  public void save(Store store) {
    if (unsaved) {
      BudgetOutlook.All known = shared.get();
      shared.update(
          store, stored -> stored.equals(known) ? new BudgetOutlook.All(settled) : stored);
      unsaved = false;
    }
  }
}
