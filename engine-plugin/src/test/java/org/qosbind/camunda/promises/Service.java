package org.qosbind.camunda.promises;

import java.util.Random;

/**
 * What a provider or a step really does. Its time and its price are log-normal.
 *
 * @param failureMillis how long it takes to fail; it bills that call too
 */
record Service(
    double price,
    double priceSigma,
    double millis,
    double sigma,
    double failures,
    double failureMillis) {
  static Service of(double price, double millis) {
    return new Service(price, 0, millis, 0, 0, millis);
  }

  Service varying(double timeSigma) {
    return new Service(price, priceSigma, millis, timeSigma, failures, failureMillis);
  }

  Service failing(double share, double after) {
    return new Service(price, priceSigma, millis, sigma, share, after);
  }

  Service reportingPrices(double withSigma) {
    return new Service(price, withSigma, millis, sigma, failures, failureMillis);
  }

  static double draw(double mean, double sigma, Random random) {
    return mean * Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2);
  }
}
