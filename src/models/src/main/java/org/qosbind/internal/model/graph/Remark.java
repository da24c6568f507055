package org.qosbind.internal.model.graph;

/**
 * An error or a warning about one element.
 *
 * @param property the annotation at fault, or "" where the element itself is meant
 */
public record Remark(String elementId, String property, String message) {}
