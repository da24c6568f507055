package org.qosbind.internal.model.graph;

/**
 * The chances that the tokens which an inclusive join awaits arrive. It passes one on if any does.
 */
final class AwaitedTokens {
  private static final double NOISE = 1e-9;

  final Vertex fork;
  private int certain;
  private double missed = 1;

  AwaitedTokens(Vertex fork, int ways) {
    this.fork = fork;
    this.certain = ways;
  }

  /** Notes that on one of the ways a token arrives only with this probability. */
  void limit(double probability) {
    certain--;
    missed *= 1 - fork.entered * probability;
  }

  /** P(a token arrives) / P(a token is sent), for branches that are independent. */
  double any() {
    double arrives = 1 - missed * Math.pow(1 - fork.entered, certain);
    return arrives < fork.sends * (1 - NOISE) ? arrives / fork.sends : 1;
  }
}
