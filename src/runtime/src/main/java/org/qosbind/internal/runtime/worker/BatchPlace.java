package org.qosbind.internal.runtime.worker;

/**
 * Where a task stood among those of one fetch. An engine stores this with the task.
 *
 * @param batch names the fetch
 * @param position from 0
 * @param before the id of the task before it, bound or not; the first task's is its own
 * @param answers those that its provider had given by then, on all nodes
 */
public record BatchPlace(String batch, int position, String before, long answers) {}
