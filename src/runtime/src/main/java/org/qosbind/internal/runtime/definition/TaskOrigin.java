package org.qosbind.internal.runtime.definition;

import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.Deployed;
import org.qosbind.internal.model.annotation.TaskAnnotations;

/**
 * Where a bound task is written. Its providers are the same for every process that steers it.
 *
 * @param task its plain id there
 */
public record TaskOrigin(
    Deployed definition, String key, String task, @Nullable TaskAnnotations notes) {}
