package dev.tandem.policy.price;

/**
 * Everything that the policy remembers. Desks save these cells, so a number never changes its
 * meaning. Each is read so that 0, as in an empty memory, is a sound place to start.
 */
final class MemoryLayout {

  private MemoryLayout() {}

  /**
   * In the desk's memory. The cells below 14 that are not named are retired, and may hold anything.
   */
  static final class OfDesk {
    // The last DeskEstimate, and the count of tasks at which the next is due.
    static final int NEXT_REVIEW = 0;
    static final int HANDLING = 1;
    static final int DUAL_PRICE = 3;
    static final int TYPICAL_PRICE = 4;

    // Version 0.1 kept a tolerance of (target + 4 gaps) * (1 + integral)², which the Goal takes
    // over.
    static final int OLD_TARGET = 6;
    static final int OLD_INTEGRAL = 11;
    static final int OLD_EXPERIENCE = 13;

    // The Goal: what it is, and how the waits have compared with it.
    static final int GOAL_WAIT = 14;
    static final int GOAL_SHARE = 15;
    static final int SERVED = 16;
    static final int DEBT = 17;
    static final int LEVEL = 18;
    static final int RECENT_EXCESS = 19;
    static final int SINCE_BOUGHT = 20;
    static final int SINCE_DECLINED = 21;
    static final int RECENT_DECLINED = 22;

    // What Congestion has seen of the staff.
    static final int USUAL_PEOPLE = 23;
    static final int UNSEEN = 24;

    // Futility: the tasks since a bot last resolved one, and the waits still to be excused.
    static final int FUTILE = 25;
    static final int EXCUSED = 26;

    // The BudgetPace: the present window, the part of it now passing, and the tasks in each part.
    static final int WINDOW = 27;
    static final int WINDOW_LENGTH = 28;
    static final int WINDOWS = 29;
    static final int PART = 30;
    static final int PART_TASKS = 31;
    static final int FIRST_PART = 40;

    private OfDesk() {}
  }

  /** In each type's memory. */
  static final class OfType {
    // Its Demand.
    static final Window TASKS = new Window(0);
    static final Window EXCESS = new Window(1);
    static final Window WORK = new Window(2);
    static final Window COMPLETIONS = new Window(3);

    // Its Scores: how many there have been, and the latest.
    static final int SCORES = 4;
    static final int FIRST_SCORE = 8;

    private OfType() {}
  }

  /** In the memory of each bot on each type. */
  static final class OfBot {
    // Its TrackRecord.
    static final int DECLARED_COST = 0;
    static final Window LATEST_TRIALS = new Window(1);
    static final Window LATEST_SUCCESSES = new Window(2);
    static final Window TRIALS = new Window(3);
    static final Window SUCCESSES = new Window(4);
    static final Window SPEND = new Window(5);
    static final int PASSED_OVER = 6;
    static final int PROBING = 12;

    // The sums for its ScoreFit.
    static final int SCORED = 7;
    static final int SUM_X = 8;
    static final int SUM_XX = 9;
    static final int SUM_Y = 10;
    static final int SUM_XY = 11;

    // For its Unsettled successes.
    static final int FAILURE_DELAY = 13;
    static final int STARTED = 14;
    static final int YOUNG = 15;
    static final int YOUNG_AT = 16;

    private OfBot() {}
  }
}
