package org.qosbind.camunda.internal.runtime;

/** The candidate that one call goes to. */
public record Choice(String candidateId, String endpoint) {}
