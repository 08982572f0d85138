package dev.tandem.policy.price;

/**
 * How fast some people get through a queue.
 *
 * @param handling the seconds that one needs for the average task
 * @param people taken as one if there are none
 */
record Pace(double handling, double people) {

  Pace {
    people = Math.max(1, people);
  }

  /** The seconds between two completions when all are busy. */
  double gap() {
    return handling / people;
  }
}
