package dev.tandem.policy.price.basis;

/**
 * Everything that the policy remembers. Desks save these cells, so a number never changes its
 * meaning. Each is read so that 0, as in an empty memory, is a sound place to start.
 */
public final class MemoryLayout {

  private MemoryLayout() {}

  /**
   * In the desk's memory. The cells below 14 that are not named are retired, and may hold anything.
   */
  public static final class OfDesk {
    // The last Estimates, and the count of tasks at which the next is due.
    public static final int NEXT_REVIEW = 0;
    public static final int HANDLING = 1;
    public static final int DUAL_PRICE = 3;
    public static final int TYPICAL_PRICE = 4;

    // Version 0.1 kept a tolerance of (target + 4 gaps) * (1 + integral)², which the controller
    // takes
    // over.
    public static final int OLD_TARGET = 6;
    public static final int OLD_INTEGRAL = 11;
    public static final int OLD_EXPERIENCE = 13;

    // What has been seen of the Staff.
    public static final int USUAL_PEOPLE = 23;
    public static final int UNSEEN = 24;
    public static final int AVERAGE_PEOPLE = 34;

    // BotOutage: the tasks since a bot last resolved one, and the waits still to be excused.
    public static final int UNRESOLVED = 25;
    public static final int EXCUSED = 26;

    // The BudgetPace: the present window, the part of it now passing, and the tasks in each part.
    public static final int WINDOW = 27;
    public static final int WINDOW_LENGTH = 28;
    public static final int WINDOWS = 29;
    public static final int PART = 30;
    public static final int PART_TASKS = 31;
    public static final int FIRST_PART = 40;

    private OfDesk() {}
  }

  /**
   * A goal's controller, which is in the desk's memory or in that of the type whose goal it is. In
   * a type's memory the others may hold old scores until SECONDS is set.
   */
  public enum OfGoal {
    SECONDS(14, 5),
    SHARE(15, 6),
    SERVED(16, 7),
    DEBT(17, 8),
    LEVEL(18, 9),
    RECENT_EXCESS(19, 10),
    SINCE_BOUGHT(20, 11),
    SINCE_DECLINED(21, 12),
    RECENT_DECLINED(22, 13),
    OVERTAKING(32, 14),
    RECENT_DELAY(33, 15),
    /** 1 once the other cells are in the terms of version 0.3. */
    CURRENT(35, 16);

    public final int inDesk;
    public final int inType;

    OfGoal(int inDesk, int inType) {
      this.inDesk = inDesk;
      this.inType = inType;
    }
  }

  /** In each type's memory. Cell 4 and those from 24 on are retired. */
  public static final class OfType {
    // Its Demand.
    public static final Window TASKS = new Window(0);
    public static final Window EXCESS = new Window(1);
    public static final Window WORK = new Window(2);
    public static final Window COMPLETIONS = new Window(3);

    private OfType() {}
  }

  /** In the memory of each bot on each type. Cells 7 to 11 and 13 to 16 are retired. */
  public static final class OfBot {
    // Its TrackRecord.
    public static final int DECLARED_COST = 0;
    public static final Window LATEST_TRIALS = new Window(1);
    public static final Window LATEST_SUCCESSES = new Window(2);
    public static final Window TRIALS = new Window(3);
    public static final Window SUCCESSES = new Window(4);
    public static final Window SPEND = new Window(5);
    public static final int PASSED_OVER = 6;
    public static final int PROBING = 12;

    // What it has seen of the Predictions.
    public static final int SPREAD = 17;
    public static final int WRITTEN_OFF = 18;

    private OfBot() {}
  }
}
