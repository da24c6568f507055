package org.qosbind.internal.model;

/**
 * A known annotation on an element that may carry it.
 *
 * @param name the part of the property's name that users choose, or ""
 */
record Annotation(Key key, String name, String value, Place place) {}
