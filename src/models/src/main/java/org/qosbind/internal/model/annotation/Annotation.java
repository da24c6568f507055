package org.qosbind.internal.model.annotation;

import org.qosbind.internal.model.text.SourceLocation;

/**
 * A known annotation on an element that may carry it.
 *
 * @param name the part of the property's name that users choose, or ""
 */
public record Annotation(Key key, String name, String value, SourceLocation location) {}
