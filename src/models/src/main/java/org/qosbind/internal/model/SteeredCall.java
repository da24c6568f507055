package org.qosbind.internal.model;

import java.util.Map;
import org.qosbind.internal.model.annotation.TaskAnnotations;

/**
 * A call activity whose process is planned as part of a caller. Within that caller, an element of
 * the called process is named by its <i>path</i>: the call activity's path, a slash, and its id.
 *
 * @param key the called process's id
 * @param tasks its own bound tasks by their plain ids. A group's name is a path too
 */
public record SteeredCall(
    String key, String file, Deployed definition, Map<String, TaskAnnotations> tasks) {
  /** No id in a BPMN file has it. */
  public static final String SEPARATOR = "/";
}
