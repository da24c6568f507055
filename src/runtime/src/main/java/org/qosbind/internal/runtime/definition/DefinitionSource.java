package org.qosbind.internal.runtime.definition;

import java.util.Map;
import java.util.function.Supplier;
import org.qosbind.internal.model.ModelReader;
import org.qosbind.internal.model.annotation.TaskAnnotations;

/**
 * A process definition, as the engine has it.
 *
 * @param key the process id in the file, which all versions share
 * @param tenant empty where there is none
 * @param tasks the tasks that will ask for a choice, by id
 */
public record DefinitionSource(
    String id,
    String key,
    int version,
    String tenant,
    String file,
    Supplier<byte[]> content,
    Map<String, TaskAnnotations> tasks,
    ModelReader.CalledFiles calledFiles) {

  /** How a message about the whole process starts. */
  public String place() {
    return file + ", process '" + key + "'";
  }
}
