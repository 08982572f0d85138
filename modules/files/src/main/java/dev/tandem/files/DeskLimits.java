package dev.tandem.files;

/** The limits of a desk that hold for the files which describe one, as well as for requests. */
public final class DeskLimits {
  public static final int MAX_NAME = 200;
  public static final int MAX_TYPES = 1_000;

  /** The characters of a task's text that a desk reads. */
  public static final int TEXT_READ = 3_000;

  private DeskLimits() {}
}
