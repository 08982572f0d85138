package dev.tandem.sim.desks;

/** The waits of a steady queue with so many seats and so many seats' worth of work. */
record ErlangC(int seats, double load, double handleSeconds) {
  double meanWait() {
    return load >= seats
        ? Double.POSITIVE_INFINITY
        : waitingShare() * handleSeconds / (seats - load);
  }

  double shareLaterThan(double seconds) {
    return load >= seats ? 1 : waitingShare() * Math.exp(-(seats - load) * seconds / handleSeconds);
  }

  private double waitingShare() {
    double blocked = 1;
    for (int n = 1; n <= seats; n++) {
      blocked = load * blocked / (n + load * blocked);
    }
    return blocked / (1 - load / seats * (1 - blocked));
  }
}
