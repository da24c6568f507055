package org.qosbind.internal.runtime.task;

/** The candidate that one call goes to. */
public record Choice(String candidateId, String endpoint) {}
