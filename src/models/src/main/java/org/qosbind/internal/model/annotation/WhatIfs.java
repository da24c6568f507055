package org.qosbind.internal.model.annotation;

import static java.util.Objects.requireNonNull;
import static org.qosbind.internal.model.text.Text.quote;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.model.text.SourceLocation;
import org.qosbind.internal.model.text.Spelling;

/** Applies what-ifs, and knows which found nothing to change. For one reading, unless empty. */
public final class WhatIfs {
  private final List<WhatIf> all;
  private final Set<WhatIf> applied = new HashSet<>();
  private final Set<String> constraints = new LinkedHashSet<>();
  private final Set<String> candidates = new LinkedHashSet<>();

  WhatIfs(List<WhatIf> all) {
    this.all = List.copyOf(all);
  }

  /** Whether a process's property stays. */
  boolean keeps(Property property) {
    String identity = property.identity();
    if (all.isEmpty() || !identity.startsWith(Key.CONSTRAINT.stem())) {
      return true;
    }
    String name = identity.substring(Key.CONSTRAINT.stem().length());
    constraints.add(name);
    List<WhatIf> drops =
        all.stream().filter(w -> w instanceof WhatIf.Drop && w.target().equals(name)).toList();
    applied.addAll(drops);
    return drops.isEmpty();
  }

  /** Changes the candidates of a task, which is known by each of {@code names}. */
  public void change(List<String> names, List<CandidateDraft> drafts, SourceLocation task) {
    if (all.isEmpty()) {
      return;
    }
    Map<String, CandidateDraft> byPath = new LinkedHashMap<>();
    names.forEach(name -> drafts.forEach(draft -> byPath.put(name + "." + draft.id(), draft)));
    candidates.addAll(byPath.keySet());
    for (WhatIf whatIf : all) {
      String target = whatIf.target();
      // Any of the three parts may hold a point, so the longest path that fits is meant.
      int end = target.lastIndexOf('.');
      while (end > 0 && !byPath.containsKey(target.substring(0, end))) {
        end = target.lastIndexOf('.', end - 1);
      }
      if (end > 0 && whatIf instanceof WhatIf.Value change) {
        applied.add(change);
        SourceLocation location =
            new SourceLocation(change.source(), task.element(), target, task.errors());
        requireNonNull(byPath.get(target.substring(0, end)))
            .set(target.substring(end + 1), change.value(), location);
      }
    }
  }

  /** Notes each what-if that changed nothing. */
  public void check(Collection<Finding> errors) {
    for (WhatIf whatIf : all) {
      if (!applied.contains(whatIf)) {
        boolean drop = whatIf instanceof WhatIf.Drop;
        String name = drop ? whatIf.target() : whatIf.target().replaceFirst("\\.[^.]*$", "");
        Set<String> known = drop ? constraints : candidates;
        String cause = "no model has the " + (drop ? "constraint " : "candidate ") + quote(name);
        new SourceLocation(whatIf.source(), "", "", errors)
            .error(cause + "." + (known.isEmpty() ? "" : " " + Spelling.advice(name, known)));
      }
    }
  }
}
