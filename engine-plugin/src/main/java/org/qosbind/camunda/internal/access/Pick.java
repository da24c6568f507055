package org.qosbind.camunda.internal.access;

import org.qosbind.internal.runtime.routing.Call;

/** A call as one execution of a task sees it. */
public record Pick(Call call, ExpressionNotes notes) {}
