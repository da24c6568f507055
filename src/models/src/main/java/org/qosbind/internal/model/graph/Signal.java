package org.qosbind.internal.model.graph;

/**
 * Something that a part throws, and that changes the flow around that part.
 *
 * @param catcher the element that reacts to it
 * @param ends whether it breaks off the part, and so comes at most once in a run
 */
public record Signal(String catcher, boolean ends) {}
