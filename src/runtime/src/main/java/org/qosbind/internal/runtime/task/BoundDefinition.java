package org.qosbind.internal.runtime.task;

import java.util.Map;
import org.qosbind.internal.runtime.budget.Budgets;
import org.qosbind.internal.runtime.definition.Conditions;
import org.qosbind.internal.runtime.definition.ParsedDefinition;

/** A parsed definition, linked to this node's providers and accounts. */
public record BoundDefinition(
    ParsedDefinition parsed,
    Map<String, BoundTask> tasks,
    Budgets budgets,
    Conditions conditions) {}
